import { expect, test } from "vitest";
import { chrome, page, TAB, trustedAgent } from "../support/page";

const BUY = { ref: "abcd1", tabId: TAB.id };
const presses = () => chrome.debugger.sendCommand.mock.calls.filter(([, , params]) => params?.type === "mousePressed");

/** Has Chrome send these events as the mouse button goes down. */
function onPress(...events) {
  chrome.debugger.sendCommand.mockImplementation(async (target, _method, params) => {
    if (params?.type === "mousePressed") for (const event of events) chrome.debugger.onEvent.emit(target, ...event);
    return {};
  });
}

test("an action's outcome holds what it set off, and its text says the same", async () => {
  const { call } = await trustedAgent();
  page.changes = '"In your cart"';
  onPress(["Page.downloadWillBegin", { url: `${TAB.url}receipt`, suggestedFilename: "receipt.pdf" }]);
  const { text, outcome } = await call("click", BUY);
  expect(outcome).toMatchObject({ status: "done", download: "receipt.pdf", tab: { tabId: TAB.id, url: TAB.url } });
  expect(text).toBe(
    'Clicked the button "Buy".\nWhat changed:\n"In your cart"\n' +
      `The download of "receipt.pdf" didn't become a file. Chrome didn't let Tabwire read it. The person may have it in their downloads.`,
  );
});

test("a dialog ends the action, and keeps the next one from running", async () => {
  const { call } = await trustedAgent();
  onPress(["Page.javascriptDialogOpening", { type: "confirm", message: "Sure?", url: TAB.url }]);
  expect((await call("click", BUY)).outcome.dialog).toEqual({ type: "confirm", message: "Sure?" });
  const next = await call("click", BUY);
  expect([next.code, next.outcome.status, presses().length]).toEqual(["dialog_open", "not_run", 1]);
  expect(next.outcome.message).not.toContain("handle_dialog");
});

test("an obstacle is not run, and only the model gets the advice", async () => {
  const { call } = await trustedAgent();
  page.pointOn = { obstacle: "It is covered.", advice: "Use press_key." };
  const { text, outcome } = await call("click", BUY);
  expect(text).toBe('Nothing was done to the button "Buy". It is covered. Use press_key.');
  expect([outcome, presses()]).toEqual([{ status: "not_run", message: "Tabwire can't use “Buy”. It is covered." }, []]);
});

test.each([
  ["expectPress", "not_run", 0],
  ["checkPress", "unknown", 1],
])("a tab that closes at %s is %s", async (moment, status, count) => {
  const { call } = await trustedAgent();
  page[moment] = () => {
    page.isClosed = true;
    chrome.debugger.onDetach.emit({ tabId: TAB.id }, "target_closed");
    return true;
  };
  const { code, outcome } = await call("click", BUY);
  expect([code, outcome.status, presses().length]).toEqual(["tab_closed", status, count]);
});

const posts = (requestId, url, status) => [
  ["Network.requestWillBeSent", { requestId, type: "Fetch", request: { method: "POST", url, postData: "{}" } }],
  ["Network.responseReceived", { requestId, response: { status } }],
  ["Network.loadingFinished", { requestId }],
];
const SAVES = posts("1", `${TAB.url}orders`, 201);
const REFUSES = posts("2", `${TAB.url}orders/1/lines`, 422);
const ALERTS = ["Page.javascriptDialogOpening", { type: "alert", message: "Thank you", url: TAB.url }];
const HELD = { held: "https://pay.test/" };

test.each([
  ["is refused", REFUSES, {}, "refused", undefined],
  ["saves one thing, and has the next refused", [...SAVES, ...REFUSES], {}, "refused", true],
  ["is kept from another site", [], HELD, "stopped", undefined],
  ["saves, and is then kept from another site", SAVES, HELD, "stopped", true],
  ["saves on its backend's site, and alerts", [...posts("1", "https://backend.test/", 201), ALERTS], {}, "done", true],
])("a click that %s says whether it may have been kept", async (_, events, record, status, submitted) => {
  const { call } = await trustedAgent();
  page.end = record;
  onPress(...events);
  const { outcome } = await call("click", BUY);
  expect([outcome.status, outcome.submitted]).toEqual([status, submitted]);
});

test("a box that saves as it is ticked, and is then cleared, may have been kept", async () => {
  const { call } = await trustedAgent();
  Object.assign(page, { planFill: "click", readBack: { fits: false, holds: "false" } });
  onPress(...SAVES);
  expect((await call("fill", { ...BUY, value: true })).outcome).toMatchObject({ status: "refused", submitted: true });
});
