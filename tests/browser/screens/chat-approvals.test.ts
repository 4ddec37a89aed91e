import { expect, test } from "vitest";
import { registers, tool } from "../support";
import { answer, approvalIn } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { callTo, chatKit, READ_ONLY } from "../support/chat";

const kit = chatKit();

const LABELS = ["Name", "Email", "Phone", "Street", "Town", "Postcode", "Country", "Club", "Note"];
const scopes = () =>
  kit.hub.page.evaluate(async () =>
    (await chrome.storage.session.getKeys()).filter((key) => key.startsWith("scope:chat")),
  );

async function start() {
  await kit.use("openai");
  return kit.sidePanel();
}

/** Answers every approval with `label` until the model says "All done", and gives their texts. */
async function approvalsUntilDone(chat, label) {
  const done = chat.log.getByText("All done");
  const shown = [];
  for (;;) {
    await done.or(approvalIn(chat.page)).first().waitFor();
    if (await done.count()) return shown;
    shown.push(await answer(chat.page, label));
  }
}

async function expectPinned({ page, box }) {
  const [card, below] = [await approvalIn(page).boundingBox(), await box.boundingBox()];
  expect(card.y).toBeGreaterThan(0);
  expect(card.y + card.height).toBeLessThan(below.y);
  expect(card.height).toBeLessThanOrEqual((await page.evaluate("innerHeight")) / 2);
  await approvalIn(page).locator("[aria-disabled=false]").first().waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
}

/** Opens a form in front, and gives a model's calls that fill it in, from its last result. */
async function openForm(count) {
  const labels = LABELS.slice(0, count);
  const { page, origin } = await kit.visit(labels.map((label) => `<label>${label} <input></label>`).join(""));
  const fills = ({ results }) =>
    labels.map((label) => ({
      name: "fill",
      arguments: { ref: results[0].text.match(new RegExp(`"${label}" \\[ref=(\\w+)`))[1], value: `My ${label}` },
    }));
  const expectFilled = async () =>
    expect(await page.evaluate(() => [...document.querySelectorAll("input")].map(({ value }) => value))).toEqual(
      labels.map((label) => `My ${label}`),
    );
  return { origin, fills, expectFilled };
}

const SNAPSHOT = { calls: [{ name: "take_snapshot" }] };

test("six fields, one after another, take one approval, which ends with the chat", async () => {
  const chat = await start();
  const { fills, expectFilled } = await openForm(6);
  kit.model.script((request) => {
    if (!request.step) return SNAPSHOT;
    return request.step <= 6 ? { calls: [fills(request)[request.step - 1]] } : "All done";
  });
  const before = await scopes();
  await chat.say("Fill in the form");
  expect(await approvalsUntilDone(chat, "Allow on this site")).toEqual([
    expect.stringContaining("A click can buy or delete"),
  ]);
  await expectFilled();

  expect(await scopes()).toHaveLength(before.length + 1);
  await chat.button("Saved chats").click();
  await chat.button("Actions").first().click();
  await chat.button("Delete").click();
  await chat.button("Delete for good").click();
  await expect.poll(scopes).toEqual(before);
});

test("nine fields at once are one approval, pinned above the box, and Allow once covers them all", async () => {
  const chat = await start();
  const { origin, fills, expectFilled } = await openForm(9);
  kit.model.script([SNAPSHOT, (request) => ({ calls: fills(request) }), "All done"]);
  await chat.say("Fill in the form");
  await chat.page.getByRole("heading", { name: `Take 9 steps on ${new URL(origin).host}?` }).waitFor();
  await expectPinned(chat);
  const shown = await approvalsUntilDone(chat, "Allow once");
  expect(shown).toHaveLength(1);
  for (const label of LABELS) expect(shown[0]).toContain(`My ${label}`);
  await expectFilled();
  expect(await chat.box.evaluate((box) => box === document.activeElement)).toBe(true);
});

test("nine fields in one run_steps are all shown, and Allow once covers them", async () => {
  const chat = await start();
  const { fills, expectFilled } = await openForm(9);
  const steps = (request) => fills(request).map(({ name, arguments: args }) => ({ tool: name, arguments: args }));
  kit.model.script([
    SNAPSHOT,
    (request) => ({ calls: [callTo(request, "run_steps", { steps: steps(request) })] }),
    "All done",
  ]);
  await chat.say("Fill in the form");
  await expectPinned(chat);
  const shown = await approvalsUntilDone(chat, "Allow once");
  expect(shown).toHaveLength(1);
  for (const label of LABELS) expect(shown[0]).toContain(`Type My ${label} into ${label}`);
  await expectFilled();
  await chat.card("run_steps").getByText("Entered “My Name” in Name Entered “My Email” in Email").waitFor();
});

test("a task across three sites takes one approval", async () => {
  const chat = await start();
  const [diary, shop] = [await kit.offer(tool("dates", undefined, READ_ONLY)), await kit.offer(tool("order"))];
  const notes = kit.site();
  const origins = [diary.origin, shop.origin, notes.origin];
  const steps = [
    ["request_sites", { origins, purpose: "Order a cake for the next birthday, and note it down." }],
    ["list_pages"],
    ["dates", { month: "May" }],
    ["order", { day: 3 }],
    ["open_page", { url: notes.put("/", registers(tool("note"))) }],
    ["note", { text: "Cake ordered" }],
  ];
  kit.model.script([...steps.map((step) => (request) => ({ calls: [callTo(request, ...step)] })), "All done"]);
  await chat.say("Order a cake for the dates in my diary, and make a note");
  await expectPinned(chat);
  const shown = await approvalsUntilDone(chat, "Allow");
  expect(shown).toHaveLength(1);
  for (const part of [...origins.map((origin) => new URL(origin).host), "Order a cake", "your list of tabs"])
    expect(shown[0]).toContain(part);
  const { results, system } = kit.model.requests.at(-1);
  expect(results.flatMap(({ text }) => text.match(/(dates|order|note) ran/)?.[1] ?? [])).toEqual([
    "dates",
    "order",
    "note",
  ]);
  expect(system).toContain("first ask for them all with request_sites");
});

test("an approval leads with the tool's title, as the page's words, and keeps the raw call a click away", async () => {
  const chat = await start();
  const diary = await kit.offer(tool("dates", undefined, READ_ONLY));
  const shop = await kit.offer(tool("add", undefined, 'title: "Add to the cart"'));
  const add = (request) => ({ calls: [callTo(request, "add", { product_name: "Green tea 緑茶", quantity: 2 })] });
  kit.model.script([(request) => ({ calls: [callTo(request, "dates")] }), add, "All done"]);
  await chat.say("Add tea for those dates");
  const card = approvalIn(chat.page);
  await expectPinned(chat);
  expect(await card.locator("h3").innerText()).toBe(`Add to the cart on ${new URL(shop.origin).host}?`);
  expect(await card.locator("h3 q").innerText()).toBe("Add to the cart");
  expect(await card.getByRole("term").allInnerTexts()).toEqual(["Product name", "Quantity"]);
  expect(await card.getByRole("status").innerText()).toContain(`from ${new URL(diary.origin).host} to this site`);
  const countLines = (terms) =>
    terms.map((term) => {
      const range = document.createRange();
      range.selectNodeContents(term);
      return new Set([...range.getClientRects()].map(({ top }) => top)).size;
    });
  expect(await card.getByRole("term").evaluateAll(countLines)).toEqual([1, 1]);
  expect(await card.innerText()).toContain("“Always allow” covers this one tool there and sending that information");
  expect(await card.innerText()).not.toMatch(/product_name|The add tool/);
  await card.getByText("Details", { exact: true }).click();
  await card.getByText('"product_name"').waitFor();
  await card.getByText("The add tool").waitFor();
  expect(await approvalsUntilDone(chat, "Deny")).toHaveLength(1);
});

test("a card has its call's values, and neither it nor an approval shows a secret", async () => {
  const chat = await start();
  const schema = `inputSchema: { type: "object", properties: { word: { type: "string", writeOnly: true } } }`;
  await kit.visit(`<label>Word <input type="password"></label>${registers(tool("join", undefined, schema))}`);
  kit.model.script([
    { calls: [{ name: "fill", arguments: { ref: 'password "Word"', value: "hunter2" } }] },
    (request) => ({ calls: [callTo(request, "join", { clubName: "Chess", word: "hunter2" })] }),
    "All done",
  ]);
  await chat.say("Join the club");
  const shown = await approvalsUntilDone(chat, "Allow on this site");
  expect(shown).toEqual([expect.stringContaining("Type a secret into Word")]);
  await chat.card("fill").getByText("Entered a secret in Word").waitFor();
  await chat.card("join").getByText("Club name: Chess", { exact: true }).waitFor();
  expect(shown[0] + (await chat.log.innerText())).not.toContain("hunter2");
});

test("a tab that you mention is read with no approval, whatever else the chat has read", async () => {
  const chat = await start();
  await kit.visit("<title>Timetable</title><p>The ferry leaves at nine.</p>");
  const [{ tabId }] = (await kit.hub.call("list_pages")).structuredContent.pages;
  await kit.visit("<p>Another tab</p>");
  kit.model.script([SNAPSHOT, { calls: [{ name: "read_page", arguments: { tabId } }] }, "All done"]);
  await chat.pick("@Timet", "Timetable");
  await chat.say("When does it leave?");
  expect(await approvalsUntilDone(chat, "Deny")).toEqual([]);
  expect(kit.model.requests.at(-1).results[1].text).toContain("leaves at nine");
});
