import { afterAll, afterEach, expect, onTestFinished, test, vi } from "vitest";
import { serveModel } from "../../browser/support/model-server";
import { installChrome } from "../support/chrome";
import { startTestHub } from "../support/hub";

const chrome = installChrome();
const silent = { addListener() {}, removeListener() {} };
const tabEvents = ["onActivated", "onAttached", "onCreated", "onRemoved", "onReplaced", "onUpdated"];
chrome.tabs = { query: async () => [], getCurrent: async () => undefined };
for (const name of tabEvents) chrome.tabs[name] = silent;
chrome.windows = { getCurrent: async () => ({ id: 1 }) };
chrome.debugger = { onEvent: silent };

// These read `chrome` as they load.
const { newChat } = await import("../../../lib/screens/chat/format");
const { getChat, loadChat } = await import("../../../lib/screens/chat/storage/database");
const { Session } = await import("../../../lib/screens/chat/answer/session");
const { saveConnection } = await import("../../../lib/screens/models/settings");

const { startAnswer } = await import("../../../lib/screens/offscreen/answers");
const { QUIET_MS, GIVE_UP_MS } = await import("../../../lib/screens/models/silence");

// The worker only passes an answer on to the offscreen document, whose code runs in this process.
const errands = { startAnswer, announceAnswer: vi.fn(), defaultTabId() {} };
chrome.runtime.sendMessage = async ({ errand, args }) => ({ result: await errands[errand](...args) });

const ports = [];
chrome.runtime.onConnect.addListener((port) => ports.push(port));

const model = await serveModel();
afterAll(() => model.close());
afterEach(() => expect(model.refusals).toEqual([]));

const until = (condition) => vi.waitUntil(condition, { interval: 2, timeout: 10_000 });
const callTo = (name, args = {}) => ({ calls: [{ name, arguments: args }] });
const transcript = ({ messages }) => messages.map(({ text, calls }) => text || calls.map(({ state }) => state).join());
const readOnly = (execute) => ({ annotations: { readOnlyHint: true }, execute });

function open(start = newChat()) {
  const session = new Session(start);
  onTestFinished(session.close);
  const chat = () => session.get().chat;
  const send = (text, options = {}) =>
    session.send({ text, attachments: [], origins: [] }, { onTaken() {}, ...options });
  return { session, chat, send, stored: () => getChat(chat().id) };
}

/** A new chat, on the real hub with one site, and a model that gives `replies` in turn. */
async function start(replies, tools = {}) {
  const hub = await startTestHub();
  // The page keeps one connection, and reconnects on a timer. So the old one goes only once the new hub listens.
  for (const port of ports.splice(0)) port.disconnect();
  await saveConnection(model.connection("compatible"));
  model.script(replies);
  return { ...open(), hub, shop: hub.addSite("shop", tools) };
}

test("a message is answered, and both are stored", async () => {
  const { session, chat, send, stored } = await start("Hello.");
  const onTaken = vi.fn();
  await send("Hi there", { onTaken });
  expect(onTaken).toHaveBeenCalledOnce();
  expect(session.get()).toMatchObject({ busy: false, problem: undefined });
  expect(transcript(chat())).toEqual(["Hi there", "Hello."]);
  expect(await stored()).toMatchObject({ title: "Hi there", status: { kind: "idle" }, messages: chat().messages });
});

test("a call is stored before it runs, and the model gets its result as the site's data", async () => {
  let whileRunning = [];
  const search = readOnly(async ({ query }) => {
    whileRunning = transcript(await stored());
    return `Two ${query}`;
  });
  const { send, stored, shop } = await start([callTo("shop_search", { query: "mugs" }), "Two."], { search });
  await send("Find mugs");
  expect(whileRunning).toEqual(["Find mugs", "running"]);
  expect(model.requests[1].results[0].text).toBe(`<page_data from="${shop.origin}">\nTwo mugs\n</page_data>`);
  expect(transcript(await stored())).toEqual(["Find mugs", "answered", "Two."]);
  expect((await stored()).read).toEqual([shop.origin]);
});

test("a call that the person denies doesn't run, and the model is told", async () => {
  const { send, chat, hub, shop } = await start([callTo("shop_buy"), "Not bought."], { buy: {} });
  await Promise.all([send("Buy it"), hub.answer("deny")]);
  expect(shop.ran).toEqual([]);
  expect(chat().messages[1].calls[0].result._meta["tabwire/error"]).toBe("denied");
  expect(model.requests[1].results[0].text).toMatch(/^Error: /);
});

test("Stop keeps the words so far and hangs up on the model", async () => {
  const { session, chat, send, stored } = await start({ text: "Once upon", hold: true });
  const sending = send("A story");
  await until(() => chat().messages[1]?.text);
  session.stop();
  await sending;
  expect((await stored()).status.kind).toBe("stopped");
  expect(transcript(await stored())).toEqual(["A story", "Once upon"]);
  await until(() => model.requests[0].closed);
});

test("Stop cancels a running call, and Retry doesn't repeat it", async () => {
  const slow = readOnly(() => new Promise(() => {}));
  const { session, chat, send, shop } = await start([callTo("shop_slow"), "It was stopped."], { slow });
  const sending = send("Go");
  await until(() => shop.ran.length);
  session.stop();
  await sending;
  expect(chat().status.kind).toBe("stopped");
  expect(model.requests).toHaveLength(1);
  await session.retry();
  expect(transcript(chat())).toEqual(["Go", "cancelled", "It was stopped."]);
  expect(model.requests[1].results[0].text).toContain("may or may not have taken effect");
  expect(shop.ran).toEqual(["slow"]);
});

test("Stop at a waiting approval tells the person and the model that nothing ran", async () => {
  const { session, send, stored, shop } = await start([callTo("shop_buy"), "Not bought."], { buy: {} });
  const sending = send("Buy it");
  await until(() => session.get().progress[0]?._meta?.["tabwire/person"] === "approval");
  session.stop();
  await sending;
  expect((await stored()).messages[1].calls[0]).toMatchObject({ state: "cancelled", outcome: { status: "not_run" } });
  await session.retry();
  expect(model.requests[1].results[0].text).toBe("Error: The person stopped this call. Nothing ran.");
  expect(shop.ran).toEqual([]);
});

test("Retry replaces the last answer and keeps the calls before it", async () => {
  const { session, send, stored, shop } = await start([callTo("shop_list"), "First.", "Second."], { list: readOnly() });
  await send("List");
  await session.retry();
  expect(transcript(await stored())).toEqual(["List", "answered", "Second."]);
  expect(shop.ran).toEqual(["list"]);
});

test("a Retry pressed while the answer is being saved runs, once", async () => {
  const { session, chat, send, stored } = await start(["First.", "Second.", "Third."]);
  const presses = [];
  session.subscribe(() => {
    const isSaving = session.get().busy && chat().status.kind === "idle" && chat().messages.length === 2;
    if (isSaving && !presses.length) presses.push(session.retry(), session.retry());
  });
  await send("Hi");
  await Promise.all(presses);
  expect(transcript(await stored())).toEqual(["Hi", "Second."]);
  expect(session.get()).toMatchObject({ busy: false, problem: undefined });
});

test("an edit replaces that message and all after it", async () => {
  const { chat, send, stored } = await start(({ said }) => `Re: ${said}`);
  for (const text of ["One", "Two", "Three"]) await send(text);
  await send("2", { replacing: chat().messages[2].id });
  expect(transcript(await stored())).toEqual(["One", "Re: One", "2", "Re: 2"]);
  expect(model.requests.at(-1).turns.map(({ text }) => text)).toEqual(["One", "Re: One", "2"]);
});

test("an edit of a message that has gone is refused, and its text isn't taken", async () => {
  const { session, send, stored } = await start("Hello.");
  await send("Hi");
  const onTaken = vi.fn();
  await send("Edited", { replacing: "gone", onTaken });
  expect(session.get().problem).toBe("That message was changed in another window.");
  expect(onTaken).not.toHaveBeenCalled();
  expect(transcript(await stored())).toEqual(["Hi", "Hello."]);
});

test.each([
  ["key", { error: { status: 401 } }, ["Hi"]],
  ["dropped", { text: "Half an", truncate: true }, ["Hi", "Half an"]],
  ["refused", { text: "" }, ["Hi"]],
])("a failure (%s) is stored with a cure, and Retry recovers", async (cause, reply, kept) => {
  const { session, chat, send, stored } = await start([reply, "Hello."]);
  await send("Hi");
  expect((await stored()).status).toMatchObject({ kind: "failed", cause, cure: expect.stringMatching(/\w/) });
  expect(transcript(chat())).toEqual(kept);
  await session.retry();
  expect(chat().status.kind).toBe("idle");
  expect(transcript(chat())).toEqual(["Hi", "Hello."]);
});

test("a second window follows an answer, can't write during it, and can stop it", async () => {
  const first = await start({ text: "Hello.", hold: true });
  const sending = first.send("Hi");
  await until(() => first.chat().messages[1]?.text);
  const second = open(await loadChat(first.chat().id));
  const onTaken = vi.fn();
  await second.send("Me too", { onTaken });
  expect(onTaken).not.toHaveBeenCalled();
  second.session.stop();
  await sending;
  await until(() => !second.session.get().busy);
  expect(second.session.get()).toMatchObject({ problem: undefined, chat: { status: { kind: "stopped" } } });
  expect(transcript(second.chat())).toEqual(["Hi", "Hello."]);
});

test("an answer that is handed over twice, as when the worker stops meanwhile, runs once", async () => {
  const { send, stored, shop } = await start([callTo("shop_list"), "Listed."], { list: readOnly() });
  const twice = vi.spyOn(errands, "startAnswer").mockImplementation(async (request) => {
    await Promise.all([startAnswer(request), startAnswer(request)]);
    await startAnswer(request);
  });
  onTestFinished(() => twice.mockRestore());
  await send("List");
  expect(transcript(await stored())).toEqual(["List", "answered", "Listed."]);
  expect(shop.ran).toEqual(["list"]);
});

test("Answer again keeps the good answer until another is whole", async () => {
  const replies = ["Good.", { error: { status: 401 } }, { text: "Half", truncate: true }, "Better."];
  const { session, send, stored } = await start(replies);
  await send("Hi");
  for (const cause of ["key", "dropped"]) {
    await session.retry();
    expect((await stored()).status).toMatchObject({ kind: "failed", cause });
    expect(transcript(await stored())).toEqual(["Hi", "Good."]);
  }
  await session.retry();
  expect(transcript(await stored())).toEqual(["Hi", "Better."]);
  expect(model.requests.at(-1).turns).toHaveLength(1);
});

test("the title follows an edit of the first message, unless the person gave it", async () => {
  const { session, chat, send, stored } = await start("Hello.");
  await send("One");
  await send("Two", { replacing: chat().messages[0].id });
  expect([chat().title, (await stored()).title]).toEqual(["Two", "Two"]);
  session.amend({ title: "Mine" });
  await send("Three", { replacing: chat().messages[0].id });
  expect((await stored()).title).toBe("Mine");
});

/** Gives a function that makes the pending timer of `ms` fire now. */
function catchTimers() {
  const spy = vi.spyOn(globalThis, "setTimeout");
  onTestFinished(() => spy.mockRestore());
  return (ms) => spy.mock.calls.findLast(([, delay]) => delay === ms)[0]();
}

test.each([
  ["says nothing", () => new Promise(() => {}), [undefined, undefined]],
  ["stalls", () => ({ text: `Try${model.requests.length}`, hold: true }), ["Try1", "Try2"]],
])("a server that %s is reported, can be asked again, and is given up in the end", async (_, reply, shown) => {
  const { session, chat, send, stored } = await start([reply, reply, "Hello."]);
  const fire = catchTimers();
  async function goQuiet(requests) {
    await until(
      () => model.requests.length === requests && (chat().messages[1]?.text || undefined) === shown[requests - 1],
    );
    fire(QUIET_MS);
    await until(() => session.get().waiting?.isStalled);
  }
  void send("Hi");
  await goQuiet(1);
  const restarting = session.restart();
  await until(() => model.requests.length === 2 && chat().messages[1]?.id && !session.get().waiting);
  await goQuiet(2);
  fire(GIVE_UP_MS - QUIET_MS);
  await restarting;
  expect((await stored()).status).toMatchObject({ kind: "failed", message: "The model sent nothing for 10 minutes." });
  await session.retry();
  expect(transcript(chat())).toEqual(["Hi", "Hello."]);
});

test.each([200, 511])("a network's sign-in page (%i) is named as that", async (status) => {
  const page = { status, headers: { "content-type": "text/html" }, body: "<!doctype html><h1>Hotel Wi-Fi</h1>" };
  const { send, stored } = await start({ error: page });
  await send("Hi");
  expect((await stored()).status).toMatchObject({
    message: "A web page answered in place of the model.",
    cure: expect.stringContaining("sign in"),
  });
});

test("a tool that the request didn't hold is served by name, unless its arguments are broken", async () => {
  const tools = Object.fromEntries(Array.from({ length: 80 }, (_, n) => [`t${n}`, readOnly(({ q }) => `Got ${q}`)]));
  const calls = [
    { name: "shop_t79", arguments: { q: 1 } },
    { name: "shop_t78", arguments: "{broken" },
  ];
  const { send, shop } = await start([{ calls }, "Done."], tools);
  await send("Go");
  const offered = model.requests.map((request) => request.tools.some(({ name }) => name === "shop_t79"));
  expect(offered).toEqual([false, true]);
  expect(shop.ran).toEqual(["t79"]);
  expect(model.requests[1].results.map(({ text }) => /Got 1|not a JSON object/.exec(text)?.[0])).toEqual([
    "Got 1",
    "not a JSON object",
  ]);
});

test("where a server refuses a call to a tool that wasn't sent, it is asked again with that tool", async () => {
  const tools = Object.fromEntries(Array.from({ length: 80 }, (_, n) => [`t${n}`, readOnly()]));
  const streamError = "Tool call validation failed: attempted to call tool 'shop_t79' which was not in request.tools";
  const likeGroq = (request) =>
    request.tools.some(({ name }) => name === "shop_t79") ? callTo("shop_t79") : { text: "Calling.", streamError };
  const { send, chat, shop } = await start([likeGroq, likeGroq, "Done."], tools);
  await send("Go");
  expect(transcript(chat())).toEqual(["Go", "answered", "Done."]);
  expect(shop.ran).toEqual(["t79"]);
});

test("the person is told of an image that the model refused", async () => {
  const { session, chat } = await start([{ error: { status: 400, message: "This image is too large." } }, "Hm."]);
  const attachments = [{ kind: "image", name: "cat.png", mimeType: "image/png", base64: "iVBORw0KGgo=" }];
  await session.send({ text: "What is this?", attachments, origins: [] }, { onTaken() {} });
  expect(chat().messages[1].unsent).toEqual([expect.stringMatching(/didn't get cat\.png.*too large/)]);
});
