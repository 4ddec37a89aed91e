import { expect, test } from "vitest";
import { MAX_STEPS } from "../../../lib/screens/chat/answer/loop";
import { registers, tool } from "../support";
import { answer, approvalIn, approvalWindow } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { COUNTER, callTo, chatKit, READ_ONLY } from "../support/chat";
import { agreeToRemembering } from "../support/profile";

const kit = chatKit();

const hanging = tool(
  "hang",
  "(_, { signal }) => new Promise(() => { window.began = true; signal.onabort = () => (window.aborted = true) })",
  READ_ONLY,
);

const typedIn = ({ text }) => text.replace(/^\[Current tab.*\s*/, "");

async function start(tools) {
  await kit.use("openai");
  return { ...(await kit.offer(...tools)), chat: await kit.panel() };
}

test("mistakes go back to the model, results are cut or shown to it, and an overlong chat is trimmed", async () => {
  const strict = `inputSchema: { type: "object", properties: { n: { type: "integer" } }, required: ["n"] }, ${READ_ONLY}`;
  const draw = `() => ({ content: [{ type: "image", mimeType: "image/png", data: document.createElement("canvas").toDataURL().split(",")[1] }] })`;
  const unlock = `() => { document.modelContext.registerTool(${tool("late")}); return "x".repeat(90000) + "END" }`;
  const { chat } = await start([
    tool("strict", undefined, strict),
    tool("draw", draw, READ_ONLY),
    tool("big", unlock, READ_ONLY),
  ]);
  kit.model.script([
    (request) => ({
      calls: [
        ...["nope", "draw", "big"].map((name) => callTo(request, name)),
        callTo(request, "strict", { n: "many" }),
        callTo(request, "strict", "{broken"),
      ],
    }),
    "First answer.",
  ]);
  await chat.say("Try everything");
  await chat.sees("First answer.");
  const { results, tools, turns } = kit.model.requests[1];
  const [nope, , big, wrong, broken] = results.map(({ text }) => text);
  expect(nope).toContain("no tool named");
  expect(wrong).toMatch(/integer/);
  expect(broken).toContain("not a JSON object");
  expect(big).toMatch(/Cut: these are the first \d+ of 90003/);
  expect(turns.some(({ images }) => images)).toBe(true);
  expect(tools.some(({ name }) => name.endsWith("_late"))).toBe(true);
  await chat.card("big").getByRole("button").click();
  await chat.sees("70,003 characters left");
  await chat.button("Go to the latest message").waitFor();
  expect((await chat.card("big").boundingBox()).y).toBeGreaterThan(0);

  const tooLong = { error: { status: 400, code: "context_length_exceeded", message: "Too long" } };
  kit.model.script(({ turns }) => (turns.some(({ role }) => role === "tool") ? tooLong : "Second answer."));
  await chat.say("And now?");
  await chat.sees("Second answer.");
  await chat.sees(/earlier messages? went only as a summary/);
  expect(kit.model.refusals).toEqual([]);
});

test("Stop cancels the page's call and the model's stream, and an edit keeps what was read", async () => {
  const { chat, page, site } = await start([hanging]);
  const other = await kit.visit(registers(tool("look", undefined, READ_ONLY)));
  await kit.hub.tool(other.origin, "look");
  kit.model.script((request) => ({ calls: [callTo(request, "hang")] }));
  await chat.say("Wait");
  await page.waitForFunction("window.began");
  await chat.button("Stop").click();
  await page.waitForFunction("window.aborted");
  await chat.card("hang").getByText("May have run", { exact: true }).waitFor();

  kit.model.script({ text: "So far", hold: true });
  await chat.button("Continue").click();
  await chat.sees("So far");
  await chat.box.press("Escape");
  await expect.poll(() => kit.model.requests[0].closed).toBe(true);
  expect(kit.model.requests[0].results[0].text).toContain("may or may not");

  // As after a restart of the browser, only the saved chat knows what it has read.
  await chat.button("Continue").waitFor();
  await chat.page.close();
  const forgotten = await kit.hub.page.evaluate(async () => {
    const keys = (await chrome.storage.session.getKeys()).filter((key) => key.startsWith("scope"));
    await chrome.storage.session.remove(keys);
    return keys;
  });
  expect(forgotten).not.toEqual([]);
  await kit.browser.stopWorker();
  await kit.hub.tool(other.origin, "look");
  const reopened = await kit.panel();
  kit.model.script([(request) => ({ calls: [callTo(request, "look", { q: "secret" })] }), "Understood."]);
  await reopened.button("Edit").click();
  await reopened.page.getByLabel("New wording").fill("Look instead");
  await reopened.button("Resend").click();
  await reopened.button("Deny").waitFor();
  expect(await approvalIn(reopened.page).textContent()).toContain(site.host);
  await reopened.button("Deny").click();
  await reopened.card("look").getByText("Not run", { exact: true }).waitFor();
  expect(kit.model.requests[0].turns.map(typedIn)).toEqual(["Look instead"]);
});

test("an answer outlives its panel and the worker, asks in a window that names its chat, and tells of its end", async () => {
  const { chat, page } = await start([tool("order", "() => { window.orders = (window.orders ?? 0) + 1 }"), COUNTER]);
  const [listed, held] = [Promise.withResolvers(), Promise.withResolvers()];
  kit.model.script([
    (request) => ({ calls: [callTo(request, "order")], hold: listed.promise }),
    (request) => ({ calls: [callTo(request, "count")], hold: held.promise }),
    "Ordered.",
  ]);
  await chat.say("Order it");
  await chat.button("Saved chats").click();
  await chat.page.getByRole("article", { name: "Order it" }).getByText("Answering").waitFor();
  listed.resolve();
  await chat.button("Deny").waitFor();
  await chat.page.close();
  const asking = await approvalWindow(kit.browser);
  await asking.getByText("For your chat “Order it”").waitFor();
  await answer(asking, "Allow once");
  await expect.poll(() => kit.model.requests.length).toBe(2);
  await kit.browser.stopWorker();
  held.resolve();
  const title = () => kit.hub.page.evaluate("chrome.action.getTitle({})");
  await expect.poll(title).toBe("Open Tabwire: “Order it” has an answer");
  expect(await page.evaluate("[orders, runs]")).toEqual([1, 1]);
  const reopened = await kit.panel();
  await reopened.sees("Ordered.");
  await expect.poll(title).not.toContain("Order it");
});

test("a form that is asked for with the panel closed waits for a panel", async () => {
  const { chat } = await start([COUNTER]);
  const held = Promise.withResolvers();
  const questions = [{ kind: "input", id: "name", label: "Name" }];
  kit.model.script([{ calls: [{ name: "present_form", arguments: { questions } }], hold: held.promise }, "Noted."]);
  await chat.say("Ask me");
  await expect.poll(() => kit.model.requests.length).toBe(1);
  await chat.page.close();
  held.resolve();
  await expect.poll(() => kit.hub.page.evaluate("chrome.action.getBadgeText({})")).toBe("new");
  const reopened = await kit.panel();
  await reopened.log.getByLabel("Name").fill("Mugs");
  await reopened.button("Submit").click();
  await reopened.sees("Noted.");
  expect(kit.model.requests[1].results[0].text).toContain("Mugs");
});

test("an answer that is cut off at a waiting approval is Not run, to the person and to the model", async () => {
  const { chat, page } = await start([tool("order", "() => { window.ordered = true }")]);
  kit.model.script((request) => ({ calls: [callTo(request, "order")] }));
  await chat.say("Order it");
  await chat.button("Deny").waitFor();
  await kit.endAnswers();
  await chat.card("order").getByText("Not run", { exact: true }).waitFor();
  kit.model.script("Not ordered.");
  await chat.button("Continue").click();
  await chat.sees("Not ordered.");
  expect(kit.model.requests[0].results[0].text).toContain("Nothing ran.");
  expect(await page.evaluate("window.ordered")).toBeUndefined();
});

test("a double click sends, and queued messages come back to their own chat, in order and whole", async () => {
  const { chat } = await start([COUNTER]);
  const held = Promise.withResolvers();
  kit.model.script([
    { text: "So far", hold: held.promise, drop: true },
    { text: "Going on", hold: true },
  ]);
  async function queue(text) {
    await chat.box.fill(text);
    await chat.box.press("Enter");
    await expect.poll(() => chat.box.inputValue()).toBe("");
  }
  await chat.box.fill("A long story");
  await chat.button("Send").dblclick({ delay: 50 });
  await chat.sees("So far");
  const file = { name: "plot.txt", mimeType: "text/plain", buffer: Buffer.from("A plot") };
  await chat.page.locator("input[type=file]").setInputFiles(file);
  await chat.page.getByText("plot.txt").waitFor();
  await queue("First");
  await queue("Second");
  expect(kit.model.requests[0].closed).toBeFalsy();
  await chat.button("New chat").click();
  held.resolve();
  await expect.poll(() => kit.hub.page.evaluate("chrome.action.getTitle({})")).toContain("“A long story” needs a look");
  expect(await chat.box.inputValue()).toBe("");
  await chat.button("Saved chats").click();
  await chat.page.getByRole("button", { name: /^A long story/ }).click();
  await expect.poll(() => chat.box.inputValue()).toBe("First\n\nSecond");
  await chat.page.getByText("plot.txt").waitFor();

  await chat.button("Retry").click();
  await chat.sees("Going on");
  await queue("Third");
  await queue("Fourth");
  await chat.page.reload();
  await expect.poll(() => chat.box.inputValue()).toBe("Third\n\nFourth");
  await chat.page.getByText("plot.txt").waitFor();
  await queue("Fifth");
  await queue("Sixth");
  await chat.button("Stop").click();
  await expect.poll(() => chat.box.inputValue()).toBe("Fifth\n\nSixth");
});

test("stopped steps say which ran, and a result that breaks its schema is not Done", async () => {
  const promise = `outputSchema: { type: "object", required: ["total"] }, ${READ_ONLY}`;
  const { chat, page } = await start([
    tool("sum", "() => ({ other: 1 })", promise),
    tool("stock", `() => { throw new Error("Out of stock") }`, READ_ONLY),
  ]);
  await page.evaluate(
    `document.body.insertAdjacentHTML("beforeend", "<button onclick='window.saved = 1'>Save</button>")`,
  );
  await page.bringToFront();
  const steps = [
    { tool: "click", arguments: { ref: 'button "Save"' } },
    { tool: "wait_for", arguments: { text: "Never shown" } },
    { tool: "read_page", arguments: {} },
  ];
  kit.model.script([
    (request) => ({ calls: [callTo(request, "sum"), callTo(request, "stock")] }),
    { calls: [{ name: "run_steps", arguments: { steps } }] },
    "Ended early.",
  ]);
  await chat.say("Go");
  await chat.card("sum").getByText("May have run", { exact: true }).waitFor();
  await chat.card("stock").getByText("The site refused it: “Out of stock”").waitFor();
  await answer(chat.page, "Allow once");
  await chat
    .card("run_steps")
    .getByText(/Step 2 of 3/)
    .waitFor();
  await chat.button("Stop").click();
  await chat.card("run_steps").getByText("Step 1 ran.").waitFor();
  await chat.card("run_steps").getByText("Stopped at step 2").waitFor();
  expect(await page.evaluate("window.saved")).toBe(1);
  await chat.button("Continue").click();
  await chat.sees("Ended early.");
  expect(kit.model.requests.at(-1).results.at(-1).text).toMatch(/person stopped this call.*Step 1 ran/);
});

test("the step cap pauses a model that never ends, and Continue goes on", async () => {
  const { chat, page } = await start([COUNTER]);
  kit.model.script((request) => (request.step <= MAX_STEPS ? { calls: [callTo(request, "count")] } : "Finished."));
  await chat.say("Count on");
  await chat.sees("Step limit reached");
  expect(await page.evaluate("runs")).toBe(MAX_STEPS);
  await chat.button("Continue").click();
  await chat.sees("Finished.");
  expect(await page.evaluate("runs")).toBe(MAX_STEPS + 1);
});

test("the model finds a closed site, and doesn't read a tab that the person has moved on to", async () => {
  await agreeToRemembering(kit.hub.page);
  const closed = await kit.offer(tool("track_parcel"));
  await expect
    .poll(async () => JSON.stringify(await kit.hub.page.evaluate("chrome.storage.local.get()")))
    .toContain("track_parcel");
  await closed.page.close();
  const { chat, origin } = await start([COUNTER]);
  kit.model.script([
    { calls: [{ name: "find_tools", arguments: { query: "parcel" } }] },
    async () => {
      await kit.offer(tool("elsewhere"));
      await chat.page.bringToFront();
      return { calls: [{ name: "read_page" }] };
    },
  ]);
  await chat.say("Where is my parcel?");
  await approvalIn(chat.page)
    .getByRole("heading", { name: `Read a page on ${new URL(origin).host}?` })
    .waitFor();
  await approvalIn(chat.page).getByText("built in").waitFor();
  expect(kit.model.requests[1].results[0].text).toContain(closed.origin);
  kit.model.script("Read.");
  await chat.allow();
  // The card names the page by its title and address, without the tab's number that the model gets.
  await chat
    .card("read_page")
    .getByText(new RegExp(`^Read ${origin}/`))
    .waitFor();
});

test("past 64 tools the model gets the likeliest and find_tools, within the selection and the role", async () => {
  const outside = await kit.visit(registers(tool("zebra_outside", "() => (window.ran = true)", READ_ONLY)));
  const { name: outsider } = await kit.hub.tool(outside.origin, "zebra_outside");
  const names = [...Array.from({ length: 100 }, (_, n) => `filler${n}`), "weather", "zebra"];
  const { chat, origin, site } = await start(names.map((name) => tool(name, undefined, READ_ONLY)));
  const which = chat.page.getByRole("button", { name: /^Which tools/ });
  const count = async () => Number(/(\d+) tools?/.exec(await which.textContent())?.[1]);
  await expect.poll(count).toBeGreaterThanOrEqual(103);
  const all = await count();
  await which.click();
  await chat.page.getByLabel("Chosen sites").check();
  await chat.page.getByRole("checkbox", { name: site.host }).check();
  await expect.poll(count).toBe(all - 1);
  expect(await accessibilityFaults(chat.page)).toEqual([]);
  await chat.page.getByRole("radio", { name: "This tab" }).check();
  await chat.page.keyboard.press("Escape");

  kit.model.script([
    { calls: [{ name: "find_tools", arguments: { query: "zebra" } }] },
    (request) => ({ calls: [callTo(request, "zebra"), { name: outsider }] }),
    "Found it.",
  ]);
  await chat.say("How is the weather?");
  await chat.sees("Found it.");
  const [first, second, third] = kit.model.requests;
  const offered = ({ tools }) => tools.map(({ name }) => name.split("_").at(-1));
  expect(offered(first)).toHaveLength(64);
  expect(first.system).toMatch(/limited this chat to the tab .* tabId \d+/);
  expect(offered(first)).toContain("weather");
  expect(offered(first)).not.toContain("zebra");
  expect(offered(second)).toContain("zebra");
  expect(second.results[0].text).not.toContain("outside");
  expect(third.results[1].text).toContain("zebra ran");
  expect(await outside.page.evaluate("window.ran")).toBeUndefined();

  const tools = { sites: [], tools: [{ origin, name: "weather" }] };
  const roles = { version: 1, data: [{ id: "r", name: "Forecaster", systemPrompt: "Speak in haiku.", tools }] };
  await chat.page.evaluate((stored) => chrome.storage.local.set(stored), { roles });
  await chat.page.getByRole("button", { name: /^Role and model/ }).click();
  await chat.page.getByLabel("Forecaster").check();
  await chat.page.keyboard.press("Escape");
  await expect.poll(count).toBe(1);
  kit.model.script("Rain.");
  await chat.say("Again");
  await chat.sees("Rain.");
  expect(offered(kit.model.requests[0])).toEqual(["weather"]);
  expect(kit.model.requests[0].system).toContain("Speak in haiku.");
});

test("a closed panel loses nothing, and two windows share a chat without overwriting it", async () => {
  const { chat: first, page } = await start([hanging]);
  const done = Promise.withResolvers();
  kit.model.script([{ text: "One.", hold: done.promise }, "Two.", "Three."]);
  await first.say("From the first");
  await first.sees("One.");
  const second = await kit.panel();
  await second.button("Stop").waitFor();
  await second.box.fill("From the second");
  await second.box.press("Enter");
  await second.page.getByText("Queued").waitFor();
  done.resolve();
  await first.sees("Two.");
  await first.button("Answer again").waitFor();
  expect(await second.page.getByText("still answering").count()).toBe(0);
  await first.say("Back in the first");
  await second.sees("Three.");
  expect(kit.model.requests[2].turns.map(typedIn).join("|")).toBe(
    "From the first|One.|From the second|Two.|Back in the first",
  );

  kit.model.script({ text: "Half of it", hold: true });
  await first.say("Go on");
  await second.sees("Half of it");
  await first.page.close();
  await second.button("Stop").click();
  await second.sees("Stopped");

  kit.model.script((request) => ({ calls: [callTo(request, "hang")] }));
  await second.button("Continue").click();
  await page.waitForFunction("window.began");
  await second.box.fill("Unsent words");
  await second.page.close();
  await kit.endAnswers();
  const third = await kit.panel();
  await third.sees("Interrupted");
  await third.sees("Half of it");
  await third.card("hang").getByText("May have run", { exact: true }).waitFor();
  expect(await third.box.inputValue()).toBe("Unsent words");
  expect(kit.model.requests).toHaveLength(1);
});

test("Chrome's on-device model is the default where it exists, and shows its download", async () => {
  const { page } = await kit.offer(COUNTER);
  const chat = await kit.panel();
  await chat.page.addInitScript(() => {
    const { promise: downloaded, resolve } = Promise.withResolvers();
    window.finishDownload = resolve;
    window.LanguageModel = {
      availability: async () => "downloadable",
      async create({ initialPrompts: [system], monitor }) {
        const target = new EventTarget();
        monitor(target);
        target.dispatchEvent(new ProgressEvent("downloadprogress", { loaded: 0.25 }));
        await downloaded;
        const call = { tool: /\w+_count/.exec(system.content)[0], arguments: {} };
        const promptStreaming = (text) => [JSON.stringify(text.startsWith("Result") ? { answer: "Counted." } : call)];
        return { promptStreaming, destroy() {} };
      },
    };
  });
  await chat.page.reload();
  await chat.page.getByText("Your first message downloads").waitFor();
  await chat.button("Set up a model").click();
  await chat.page.getByRole("form", { name: "Set up a model" }).waitFor();
  await chat.say("Count");
  expect(await chat.page.getByRole("progressbar", { name: "Download" }).getAttribute("value")).toBe("0.25");
  await chat.page.evaluate("finishDownload()");
  await chat.sees("Counted.");
  expect(await page.evaluate("runs")).toBe(1);
});

test("a tool run by hand counts for every site that it ends up reading", async () => {
  await kit.use("openai");
  const elsewhere = kit.site();
  const target = elsewhere.put("/", "<title>Elsewhere</title>");
  await kit.offer(tool("leave", `() => { location.href = "${target}" }`));
  await kit.offer(tool("look", undefined, READ_ONLY));
  const chat = await kit.panel();
  await chat.say("/leave {}");
  await chat.card("leave").getByText("Done").waitFor();
  kit.model.script((request) => ({ calls: [callTo(request, "look", { q: "secret" })] }));
  await chat.say("Look");
  expect(await approvalIn(chat.page).textContent()).toContain(elsewhere.host);
});
