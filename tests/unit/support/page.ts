import { beforeEach, vi } from "vitest";
import { createEvent, installChrome } from "./chrome";
import { startTestHub } from "./hub";

/* One tab with one button, for the real page actions to work. */

export const TAB = { id: 7, url: "https://shop.test/", status: "complete" };
const REPORT = { element: 'button "Buy"', name: "Buy", isSecret: false, leadsTo: [] };
/** What the page's reader and actor answer. All else is `true`. */
const USUAL = {
  describe: REPORT,
  begin: REPORT,
  focusedSpot: { ref: "abcd1" },
  expectKey: "kept",
  end: {},
  baseline: { messages: [], polled: {} },
  messages: [],
  pointOn: { x: 5, y: 5 },
  obstacleToClick: null,
  changes: "",
  remember: null,
};

/** A test's own answers, as values or functions. */
export const page = {};

async function executeScript({ target, args }) {
  if (target.allFrames) return [];
  const answers = { ...USUAL, ...page };
  const answer = args && (args[0] in answers ? answers[args[0]] : true);
  const result = args ? { value: typeof answer === "function" ? await answer() : answer } : { url: TAB.url };
  return [{ documentId: "one", result }];
}

export const chrome = Object.assign(installChrome(), {
  alarms: { create() {}, clear() {}, onAlarm: createEvent() },
  debugger: {
    getTargets: async () => [],
    attach: vi.fn(),
    detach: vi.fn(),
    sendCommand: vi.fn(),
    onEvent: createEvent(),
    onDetach: createEvent(),
  },
  scripting: { executeScript },
  tabs: {
    get: async () => (page.isClosed ? undefined : TAB),
    query: async () => [TAB],
    onCreated: createEvent(),
    onRemoved: createEvent(),
    onUpdated: createEvent(),
  },
  windows: { getLastFocused: async () => ({ id: 1 }) },
});
const { BuiltInSource } = await import("../../../lib/background/tools/source");
const { click } = await import("../../../lib/background/page-actions/tools/click");
const { fill } = await import("../../../lib/background/page-actions/tools/fill");
const { listenToDebugger, sessionOf } = await import("../../../lib/background/page-actions/debugger/session");
const { pressKey } = await import("../../../lib/background/page-actions/tools/typing");
const { runSteps } = await import("../../../lib/background/page-actions/tools/run-steps");
const { editPermissions, setClient } = await import("../../../lib/data/policy/edits");
listenToDebugger();

beforeEach(() => {
  for (const method of Object.keys(page)) delete page[method];
  for (const name of ["attach", "detach", "sendCommand"]) chrome.debugger[name].mockReset().mockResolvedValue({});
  return () => sessionOf(TAB.id)?.detach();
});

export async function trustedAgent() {
  const hub = await startTestHub();
  new BuiltInSource(hub).offer([click, fill, pressKey, runSteps]);
  await editPermissions(setClient("agent", { access: "granted", sites: "all", trusted: true }));
  const { call } = await hub.connect("agent");
  return { ...hub, call, press: () => call("press_key", { key: "a", tabId: TAB.id }) };
}
