import { afterEach, expect, test, vi } from "vitest";
import { createEvent, installChrome } from "../support/chrome";
import { startTestHub } from "../support/hub";

const chrome = Object.assign(installChrome(), { alarms: { create() {}, clear() {}, onAlarm: createEvent() } });
chrome.runtime.onStartup = createEvent();
chrome.debugger.onDetach = createEvent();
const { changeRun } = await import("../../../lib/background/runs/change-run");
const { getRun } = await import("../../../lib/background/runs/get-run");
const { takeRow } = await import("../../../lib/background/runs/row");
const { saveFile } = await import("../../../lib/background/files/store");
const { listFiles } = await import("../../../lib/data/files/database");
const { recipes } = await import("../../../lib/data/recipes/stored");
const { startRuns } = await import("../../../lib/background/runs/runs");
const { startRun } = await import("../../../lib/background/runs/start-run");
const { BuiltInSource } = await import("../../../lib/background/tools/source");
const { deleteRun, listRuns, runsDatabase, writeRun } = await import("../../../lib/data/runs/database");

afterEach(async () => {
  vi.restoreAllMocks();
  for (const { id } of await listRuns()) await deleteRun(id);
});

/** A run of a site's tool that refuses a name with a digit. It has ended or paused. */
async function runOf(names, { onRow, ...more } = {}) {
  const hub = await startTestHub();
  const saved = [];
  async function execute({ name }) {
    onRow?.();
    if (/\d/.test(name)) throw new Error("No digits.");
    return saved.push(name);
  }
  hub.addSite("shop", { add: { inputSchema: { type: "object" }, execute } });
  new BuiltInSource(hub).offer([startRun, getRun, changeRun]);
  startRuns(hub, () => {});
  const { call } = await hub.connect("mcp");
  const rows = names.map((name) => ({ name }));
  const { runId } = (await call("start_run", { tool: "shop_add", rows, ...more })).structuredContent;
  async function standing() {
    const { state, rows } = (await call("get_run", { runId, wait: 10 })).structuredContent;
    return [state, ...rows.map(({ status }) => status)];
  }
  await standing();
  return {
    saved,
    standing,
    change: (action, rows) => call("change_run", { runId, action, rows }),
    /** Starts the runs afresh, as a new worker does, with these changes to what is stored. */
    async restartWith(changes) {
      const [run] = await listRuns();
      await writeRun({ ...run, ...changes });
      startRuns(hub, () => {});
    },
  };
}

test("a run that a full disk keeps from resuming stays paused, and resumes once there is room", async () => {
  const { saved, standing, change } = await runOf(["Ann", "Bo"], { tryFirst: true });
  vi.spyOn(runsDatabase, "write").mockRejectedValueOnce(new Error("The disk is full."));
  expect((await change("resume")).isError).toBe(true);
  await change("resume");
  await vi.waitUntil(() => saved.length === 2);
  expect(await standing()).toEqual(["finished", "done", "done"]);
});

test("a retry that can't go on leaves its rows as they were", async () => {
  const { standing, change, restartWith } = await runOf(["Ann", "R2D2"]);
  await restartWith({ tool: { address: "recipe_gone", name: "recipe_gone", inputSchema: {} } });
  expect((await change("retry")).text).toContain("deleted");
  expect(await standing()).toEqual(["finished", "done", "refused"]);
});

test("rows that were cancelled as the worker stopped don't run with the retry of another", async () => {
  const { saved, standing, change, restartWith } = await runOf(["R2D2", "Bo"], { tryFirst: true });
  await restartWith({ state: "cancelled", pause: undefined, trialRow: undefined });
  await change("retry", [1]);
  expect([await standing(), saved]).toEqual([["finished", "refused", "not_run"], []]);
});

test("a run that was cancelled after its trial runs the other rows at a retry", async () => {
  const { saved, standing, change } = await runOf(["Ann", "Bo"], { tryFirst: true });
  await change("cancel");
  await change("retry");
  expect([await standing(), saved]).toEqual([
    ["finished", "done", "done"],
    ["Ann", "Bo"],
  ]);
});

test("Cancel on Chrome's bar pauses a run, also when it comes between two actions", async () => {
  const onRow = () => chrome.debugger.onDetach.emit({ tabId: 1 }, "canceled_by_user");
  const { standing } = await runOf(["Ann", "Bo"], { onRow });
  expect(await standing()).toEqual(["paused", "done", "waiting"]);
});

test("a row that has read only a part of a table says so", async () => {
  const outcome = { status: "done", unread: { why: "The site didn't send the next rows." } };
  const call = async () => ({ content: [], _meta: { "tabwire/outcome": outcome } });
  const { row } = await takeRow({ tool: { address: "recipe_stock" } }, { row: 1 }, call, {}, await startTestHub());
  expect(row.message).toBe("It didn't read the whole table. The site didn't send the next rows.");
});

test.each([
  [{ next: "scroll" }, "stopped"],
  [{ next: "scroll", limit: 5 }, "done"],
  [{}, "done"],
])("a schedule that reads a part of a table with %j is %s", async (args, status) => {
  const hub = await startTestHub();
  const steps = [{ tool: "read_table", arguments: args }];
  await recipes.change(() => [
    { name: "stock", description: "", inputSchema: { type: "object" }, enabled: true, steps },
  ]);
  const call = async () => ({ content: [], _meta: { "tabwire/outcome": { status: "done", unread: { why: "" } } } });
  const run = { tool: { address: "recipe_stock" }, schedule: {} };
  expect((await takeRow(run, { row: 1 }, call, {}, hub)).row.status).toBe(status);
});

test("the files that a chat's schedule makes last a day, and the chat's others stay", async () => {
  const save = (name, run) =>
    saveFile({ call: { caller: { chat: { id: "1" }, run } } }, { name, mimeType: "", origins: [], blob: new Blob([]) });
  await Promise.all([save("attached"), save("of a run", {}), save("hourly", { isSchedule: true })]);
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 25 * 3_600_000);
  expect((await listFiles()).map(({ name }) => name)).toEqual(["of a run", "attached"]);
});
