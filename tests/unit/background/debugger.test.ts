import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { createEvent, installChrome } from "../support/chrome";
import { startTestHub } from "../support/hub";

const TAB = { id: 7, url: "https://shop.test/", status: "complete" };
const REPORT = { element: 'button "Buy"', name: "Buy", isSecret: false, leadsTo: [] };
/** What the page's reader and hand answer. All else is `true`. */
const PAGE = { describe: REPORT, begin: REPORT, focusedSpot: { ref: "abcd1" }, end: {}, changes: "", remember: null };

async function executeScript({ target, args }) {
  if (target.allFrames) return [];
  const result = args ? { value: args[0] in PAGE ? PAGE[args[0]] : true } : { url: TAB.url };
  return [{ documentId: "one", result }];
}

// Node 22 lacks this.
Promise.try ??= async (run) => run();
const chrome = Object.assign(installChrome(), {
  alarms: { create() {}, clear() {}, onAlarm: createEvent() },
  debugger: { attach: vi.fn(), detach: vi.fn(), sendCommand: vi.fn(), onEvent: createEvent(), onDetach: createEvent() },
  scripting: { executeScript },
  tabs: { get: async () => TAB, query: async () => [TAB], onCreated: createEvent() },
  windows: { getLastFocused: async () => ({ id: 1 }) },
});
const { BuiltInSource } = await import("../../../lib/background/tools/source");
const { click } = await import("../../../lib/background/page-actions/tools/click");
const { listenToDebugger, sessionOf } = await import("../../../lib/background/page-actions/debugger/session");
const { pressKey } = await import("../../../lib/background/page-actions/tools/typing");
const { editPermissions, setClient } = await import("../../../lib/data/policy/edits");
listenToDebugger();

beforeEach(() => {
  for (const name of ["attach", "detach", "sendCommand"]) chrome.debugger[name].mockReset().mockResolvedValue({});
  return () => sessionOf(TAB.id)?.detach();
});

async function trustedAgent() {
  const hub = await startTestHub();
  new BuiltInSource(hub).offer([click, pressKey]);
  await editPermissions(setClient("agent", { access: "granted", sites: "all", trusted: true }));
  const { call } = await hub.connect("agent");
  return { ...hub, call, press: () => call("press_key", { key: "a", tabId: TAB.id }) };
}

test("Cancel on Chrome's bar ends the call, and actions ask even under full trust until one is allowed", async () => {
  const { press, answer } = await trustedAgent();
  chrome.debugger.sendCommand.mockImplementation(async (target, method) => {
    if (!method.startsWith("Input.")) return {};
    chrome.debugger.onDetach.emit(target, "canceled_by_user");
    return new Promise(() => {});
  });
  expect(await press()).toMatchObject({ code: "denied", text: expect.stringContaining("pressed Cancel") });

  chrome.debugger.sendCommand.mockResolvedValue({});
  const [denied] = await Promise.all([press(), answer("deny")]);
  expect([denied.code, chrome.debugger.attach.mock.calls.length]).toEqual(["denied", 1]);
  const [allowed, approval] = await Promise.all([press(), answer("once")]);
  expect([allowed.text, approval.choices]).toEqual([expect.stringMatching(/^Pressed/), ["once"]]);
  expect((await press()).text).toMatch(/^Pressed/);
});

test("the debugger is detached 30 s after a tab's last action", async () => {
  const { press } = await trustedAgent();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  for (const _ of ["first", "second"]) {
    expect((await press()).text).toMatch(/^Pressed/);
    await vi.advanceTimersByTimeAsync(29_999);
  }
  expect(chrome.debugger.detach).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(chrome.debugger.detach.mock.calls).toEqual([[{ tabId: TAB.id }]]);
  expect(chrome.debugger.attach).toHaveBeenCalledOnce();
});

test("where Chrome refuses the debugger, a click goes by script and a key fails, and both give Chrome's reason", async () => {
  const { call, press } = await trustedAgent();
  chrome.debugger.attach.mockRejectedValue(new Error("Cannot attach to this target."));
  expect((await call("click", { ref: "abcd1", tabId: TAB.id })).text).toMatch(/^Clicked.*\n.*by script.*Cannot attach/);
  expect(await press()).toMatchObject({ code: "debugger_unavailable", text: expect.stringContaining("Cannot attach") });
  expect(chrome.debugger.sendCommand).not.toHaveBeenCalled();
});
