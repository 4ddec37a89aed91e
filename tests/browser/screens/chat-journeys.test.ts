import { expect, test } from "vitest";
import { extensionUrl, tool } from "../support";
import { accessibilityFaults } from "../support/axe";
import { callTo, chatKit, READ_ONLY } from "../support/chat";
import { API_KEY } from "../support/model-server";
import { allowUserScripts } from "../support/scripts";

const kit = chatKit();

/** Opens the real side panel beside `page`, and counts the approvals from then on. */
async function beside(page) {
  const chat = await kit.sidePanel();
  await chat.page.evaluate(() => {
    window.approvals = 0;
    chrome.runtime.connect({ name: "control" }).onMessage.addListener(({ type }) => {
      if (type === "asked") window.approvals++;
    });
  });
  await page.bringToFront();
  const chip = chat.page.getByRole("group", { name: "Current tab" });
  return { ...chat, chip, approvals: () => chat.page.evaluate("approvals") };
}

const isAccessible = async (page) => expect(await accessibilityFaults(page)).toEqual([]);

const currentTabIn = ({ said }) => Number(/Current tab: tabId (\d+)/.exec(said)?.[1]);
const readCurrent = (request) => ({ calls: [{ name: "read_page", arguments: { tabId: currentTabIn(request) } }] });
const activeUrl = () =>
  kit.hub.page.evaluate(async () => (await chrome.tabs.query({ active: true, lastFocusedWindow: true }))[0].url);

test("the chat knows the tab in sight, one that is mentioned, and what is selected", async () => {
  await kit.use("openai");
  const tea = await kit.visit("<title>Tea</title><p>Steep for three minutes.</p>");
  const rice = await kit.visit("<title>Rice</title><p>Rinse it twice.</p><pre>rinse()\n  twice()</pre>");
  const chat = await beside(tea.page);
  await chat.chip.getByText("Tea").waitFor();
  await chat.button("Give this site tools").waitFor();
  await isAccessible(chat.page);
  kit.model.script((request) =>
    request.step ? request.results[0].text.match(/Steep.*|Rinse.*/)[0] : readCurrent(request),
  );
  await chat.button("Summarise this page").click();
  await chat.sees("Steep for three minutes.");
  expect(await chat.card("read_page").textContent()).toContain(`Read Tea · ${tea.site.host}`);

  await rice.page.bringToFront();
  await chat.chip.getByText("Rice").waitFor();
  await chat.say("And this one?");
  await chat.sees("Rinse it twice.");
  const [first, , second] = kit.model.requests;
  expect(second.said).toContain(rice.origin);
  expect(second.turns[0]).toEqual(first.turns[0]);
  expect(currentTabIn(second)).not.toBe(currentTabIn(first));

  await chat.button("New chat").click();
  await chat.button("Leave the tab out").click();
  kit.model.script([readCurrent(first), "Read it."]);
  await chat.box.fill("Read aloud");
  for (const _letter of "aloud") await chat.box.press("ArrowLeft");
  await chat.pick("@te", "Tea");
  await chat.box.pressSequentially("now, ");
  await chat.box.press("Enter");
  await chat.sees("Read it.");
  expect(kit.model.requests[0].said).toContain("Read @Tea now, aloud");
  expect(kit.model.requests[0].said).not.toContain(rice.origin);
  expect(kit.model.requests[1].results[0].text).toContain("Steep");
  expect(await chat.approvals()).toBe(0);
  kit.model.script([{ calls: [{ name: "read_page", arguments: {} }] }, "I may not."]);
  await chat.say("And the other?");
  await chat.page.getByText("You left this tab out of the chat.").waitFor();
  await chat.button("Deny").click();
  await chat.sees("I may not.");
  await chat.pick("@Rice", "Rice");
  await chat.chip.getByText("Rice").waitFor();

  await tea.page.bringToFront();
  await tea.page.evaluate("getSelection().selectAllChildren(document.body)");
  await chat.chip.getByText("Tea").waitFor();
  await chat.box.blur();
  await chat.box.click();
  await chat.button("Add selection").click();
  await rice.page.evaluate("getSelection().selectAllChildren(document.querySelector('pre'))");
  // No test can open Chrome's own menu, so this raises the event that its item does.
  await kit.browser.context.serviceWorkers()[0].evaluate(async (pageUrl) => {
    await chrome.contextMenus.update("ask", {});
    const [tab] = await chrome.tabs.query({ url: `${pageUrl}*` });
    chrome.contextMenus.onClicked.dispatch({ menuItemId: "ask", selectionText: "rinse() twice()", pageUrl }, tab);
  }, `${rice.origin}/`);
  await chat.button("Remove “rinse() twice()”").waitFor();
  kit.model.script("Because.");
  await chat.say("Why?");
  await chat.sees("Because.");
  expect(kit.model.requests[0].said).toContain(`rinse() twice()”\nrinse()\n  twice()`);
  for (const { origin } of [tea, rice]) expect(kit.model.requests[0].said).toContain(`<page_data from="${origin}">`);

  const data = { clients: [], grants: [], crossings: [], blockedSites: [tea.origin] };
  await chat.page.evaluate((permissions) => chrome.storage.local.set({ permissions }), { version: 1, data });
  await chat.chip.waitFor({ state: "detached" });
});

test("steps fold into a line, and a form that waits in another tab says whose turn it is", async () => {
  await kit.use("openai");
  const club = await kit.visit(
    `<title>Club</title><form toolname="join" tooldescription="Joins the club" onsubmit="event.preventDefault(); event.respondWith(new Promise((done) => (window.finish = done)))"><input name="email"><button>Join</button></form>`,
  );
  await kit.hub.tool(club.origin, "join");
  const shop = await kit.offer(tool("look", undefined, `title: "Look at the shelf", ${READ_ONLY}`));
  const chat = await beside(shop.page);
  await chat.page.getByRole("button", { name: "Look at the shelf" }).click();
  await chat.button("Close").click();
  const look = (request) => ({ calls: [callTo(request, "look")] });
  kit.model.script([look, look, look, (request) => ({ calls: [callTo(request, "join", { email: "a@b.c" })] }), "In."]);
  await chat.say("Join the club");
  await chat.log.getByText("Waiting", { exact: true }).waitFor();
  await chat.allow();
  await chat.card("join").getByText("Your turn").waitFor();
  await isAccessible(chat.page);
  await chat.log.getByRole("button", { name: `3 steps · ${shop.site.host}` }).click();
  expect(await chat.card("look").allTextContents()).toEqual(Array(3).fill(expect.stringContaining("at the shelf · ")));
  await chat.button("Go to the tab").click();
  await expect.poll(activeUrl).toBe(`${club.origin}/`);
  await club.page.getByRole("button").click();
  await chat.card("join").getByText("Running").waitFor();
  await club.page.evaluate("finish('Joined')");
  await chat.sees("In.");
  expect(await chat.approvals()).toBe(1);
});

test("a card says what happened and where, and an attached file is uploaded as it was", async () => {
  await kit.use("openai");
  const { page, site } = await kit.visit(`<input aria-label="Email"><input type="file" aria-label="List">`);
  const chat = await beside(page);
  const file = { name: "list.csv", mimeType: "text/csv", buffer: Buffer.from("a,b\r\n1,2\r\n") };
  await chat.page.locator("input[type=file]").setInputFiles(file);
  await chat.button("Remove list.csv").waitFor();
  const upload =
    (name) =>
    ({ results }) => {
      const [, ref] = /"List".*?ref=(\w+)/.exec(results[0].text);
      return { calls: [{ name: "upload_file", arguments: { ref, name } }] };
    };
  const fill = { calls: [{ name: "fill", arguments: { ref: 'textbox "Email"', value: "a@b.c" } }] };
  kit.model.script([{ calls: [{ name: "take_snapshot" }] }, fill, upload("other.csv"), upload("list.csv"), "Sent."]);
  await chat.say("Send my list");
  await chat.allow();
  await chat.sees(`Entered “a@b.c” in Email · ${site.host}`);
  await chat.sees('no file named "other.csv"');
  await chat.allow();
  await chat.sees("Sent.");
  await isAccessible(chat.page);
  expect(await page.getByLabel("List").evaluate(({ files }) => files[0].text())).toBe(String(file.buffer));
  expect(JSON.stringify(kit.model.requests.at(-1).body)).not.toContain(file.buffer.toString("base64"));
  expect(await chat.approvals()).toBe(2);
});

test("views are drawn in the conversation, a later click resumes it, and Enter queues a message", async () => {
  await kit.use("openai");
  const chat = await beside(kit.hub.page);
  const held = Promise.withResolvers();
  const order = { scene_id: "s", title: "Basket", elements: [{ kind: "button", id: "order", label: "Order" }] };
  kit.model.script([
    { calls: [{ name: "present_form", arguments: { questions: [{ kind: "input", id: "who", label: "Name" }] } }] },
    { calls: [{ name: "show", arguments: order }] },
    { text: "Press it.\n\nمرحبا بك.\n\n```js\nconst tea = 'green';\n```", hold: held.promise },
    "You're welcome.",
    "Ordered.",
    { text: "So far", hold: true },
  ]);
  await chat.say("Order tea");
  await chat.log.getByLabel("Name").fill("Aki");
  await chat.card("present_form").getByText("Your turn").waitFor();
  expect(await chat.page.getByRole("region", { name: "New view" }).count()).toBe(0);
  await chat.button("Submit").click();
  await chat.log.locator("pre .text-accent", { hasText: "const" }).waitFor();
  expect(kit.model.requests[1].results[0].text).toContain("Aki");
  const directions = (all) => all.map((one) => getComputedStyle(one).direction);
  expect(await chat.log.locator(".markdown p").evaluateAll(directions)).toEqual(["ltr", "rtl"]);

  await chat.box.fill("Thanks");
  await chat.box.press("Enter");
  await chat.page.getByText("Queued").waitFor();
  await isAccessible(chat.page);
  expect(kit.model.requests).toHaveLength(3);
  held.resolve();
  await chat.sees("You're welcome.");
  await chat.button("Order").click();
  await chat.sees("Ordered.");
  expect(kit.model.requests[4].said).toContain('"type":"click","id":"order"');

  await chat.say("More");
  await chat.sees("So far");
  await chat.box.fill("Not after a stop");
  await chat.box.press("Enter");
  await chat.button("Stop").click();
  await expect.poll(() => chat.box.inputValue()).toBe("Not after a stop");
  expect(kit.model.requests).toHaveLength(6);
  expect(await chat.approvals()).toBe(0);
});

test("a pasted key and a few clicks set up a model, which can then be changed from the box", async () => {
  const providers = { anthropic: { baseUrl: kit.model.connection("anthropic").baseUrl, model: "" } };
  await kit.hub.page.evaluate((data) => chrome.storage.local.set({ models: { version: 1, data } }), { providers });
  const welcome = await kit.browser.open(extensionUrl("welcome.html"));
  await welcome.getByRole("button", { name: "Set up a model" }).click();
  await welcome.getByRole("link", { name: "Get a key from OpenAI" }).waitFor();
  const chat = await beside(welcome);
  await chat.button("Set up a model").waitFor();
  await chat.say("Hello");
  await chat.sees("No model is set up.");
  await chat.button("Set up a model").click();
  await chat.page.getByRole("link", { name: "Get a key from OpenAI" }).waitFor();
  await isAccessible(chat.page);
  await chat.page.getByRole("radio", { name: "Anthropic" }).check();
  await chat.page.getByLabel("API key").fill("wrong");
  await chat.button("Connect").click();
  await chat.sees("rejected the API key");
  expect(await chat.page.evaluate("chrome.storage.local.get('apiKeys')")).toEqual({});
  kit.model.script([{ calls: [{ name: "ping" }] }, "Hi.", "Hi again."]);
  await chat.page.getByLabel("API key").fill(API_KEY);
  await chat.button("Connect").click();
  await chat.sees("mock-large is ready");
  await welcome.getByText("The chat uses mock-large.").waitFor();
  expect(await chat.log.textContent()).not.toContain("No model");
  await chat.button("Retry").click();
  await chat.sees("Hi.");

  await chat.button("Role and model: mock-large").click();
  await chat.page.getByLabel("Model", { exact: true }).selectOption({ label: "mock-small" });
  await chat.page.getByRole("radio", { name: "Write tools for this site" }).check();
  await isAccessible(chat.page);
  await chat.page.keyboard.press("Escape");
  await chat.button("New chat").click();
  await chat.button("Role and model: mock-small").waitFor();
  await chat.say("Hello");
  await chat.sees("Hi again.");
  expect(kit.model.requests.map(({ model }) => model)).toEqual(["mock-large", "mock-large", "mock-small"]);
});

test("after the trip to Chrome's user-script switch, the chat goes on with its tab", async () => {
  await kit.use("openai");
  const { page, origin } = await kit.visit("<title>Plain</title>");
  const chat = await beside(page);
  const code = `document.modelContext.registerTool(${tool("made")});`;
  kit.model.script(({ step }) =>
    step ? "Tried." : { calls: [{ name: "inject_webmcp_script", arguments: { code } }] },
  );
  await chat.button("Give this site tools").click();
  await chat.button("Go to the switch").click();
  await expect.poll(activeUrl).toBeUndefined();
  await chat.chip.getByText("Plain").waitFor();
  await allowUserScripts(kit.browser);
  await expect.poll(activeUrl).toBe(`${origin}/`);
  await chat.say("Go on");
  await chat.page.getByRole("group", { name: "Code" }).locator(".text-success").first().waitFor();
  await chat.allow();
  await kit.hub.tool(origin, "made");
  expect(await chat.approvals()).toBe(1);
});
