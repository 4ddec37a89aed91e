import { expect, test, vi } from "vitest";
import { stepsFailed, takeSteps } from "../../../lib/background/tools/steps";
import { cancelled, HubError, unknownTool } from "../../../lib/shared/calls/errors";
import { textResult } from "../../../lib/shared/calls/results";

const done = async () => textResult("Done");
const plan = (...takes) => takes.map((take, index) => ({ what: `Do ${index + 1}`, take }));
const newCall = () => ({ signal: new AbortController().signal, progress: vi.fn() });
const statuses = ({ status, steps }) => [status, steps.map((step) => step.status)];

test("each step gets the results before it, and the caller hears beforehand how a lost answer would stand", async () => {
  const call = newCall();
  const second = vi.fn(async (earlier) => textResult(`After ${earlier.length}`));
  const { results, outcome } = await takeSteps(call, plan(done, second));
  expect([results[1], statuses(outcome)]).toEqual([textResult("After 1"), ["done", ["done", "done"]]]);
  expect(call.progress.mock.calls.map(([update]) => statuses(update.outcome))).toEqual([
    ["unknown", ["unknown"]],
    ["unknown", ["done", "unknown"]],
  ]);
});

test.each([
  ["isn't run", () => Promise.reject(cancelled()), "not_run", "stopped", "cancelled"],
  ["is cut off", async () => new HubError("tab_closed", "Closed.").toResult(true), "unknown", "unknown", "tab_closed"],
  ["is refused", async () => ({ ...textResult("No stock"), isError: true }), "refused", "refused", "page_error"],
  ["has lost its tool", () => Promise.reject(unknownTool("pay")), "not_run", "stopped", "page_error"],
])("a second step that %s ends the steps there", async (_, take, own, status, code) => {
  const later = vi.fn(done);
  const taken = await takeSteps(newCall(), plan(done, take, later));
  const { _meta } = stepsFailed(taken, "Stopped.").toResult(true);
  expect(statuses(_meta["tabwire/outcome"])).toEqual([status, ["done", own]]);
  expect([_meta["tabwire/error"], _meta["tabwire/step"], later.mock.calls]).toEqual([code, 2, []]);
});

test("when the first step isn't run, nothing has", async () => {
  const taken = await takeSteps(
    newCall(),
    plan(() => Promise.reject(unknownTool("pay")), done),
  );
  expect([taken.outcome.status, stepsFailed(taken, "Stopped.").code]).toEqual(["not_run", "unknown_tool"]);
});
