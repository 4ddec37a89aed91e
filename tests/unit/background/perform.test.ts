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
