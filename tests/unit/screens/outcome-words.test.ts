import { expect, test } from "vitest";
import { failureIn } from "../../../lib/screens/evals/results";
import { stateOfEntry } from "../../../lib/screens/log/wording";
import { explain, labelOf } from "../../../lib/screens/results/outcome-words";

test("a person is told what happened, which steps ran and whether anything changed", () => {
  const steps = [{ status: "done" }, { status: "done" }, { status: "not_run" }];
  const stopped = { status: "stopped", message: "It isn't on the page.", steps, stepCount: 4 };
  expect(labelOf(stopped)).toBe("Stopped at step 3");
  expect(explain(stopped)).toBe("It isn't on the page. Steps 1 and 2 ran. What ran is not undone.");
  expect(explain({ status: "refused", message: "Out of stock" })).toBe("The site refused it: “Out of stock”");
  expect(explain({ status: "done", steps: steps.slice(0, 2) })).toBe("");
});

test.each([
  ["order", "ok", "Done"],
  ["order", "tool_error", "Refused"],
  ["order", "denied", "Not run"],
  ["order", "timeout", "May have run"],
  ["order", "interrupted", "May have run"],
  ["run_steps", "denied", "May have run"],
  ["recipe_order", "denied", "May have run"],
])("an earlier release's log entry of %s with %s reads as %s", (address, code, label) => {
  expect(labelOf(stateOfEntry({ address }, code))).toBe(label);
});

test("a result that breaks its output schema fails a smoke test", () => {
  const content = [{ type: "text", text: "{}" }];
  const _meta = { "tabwire/outcome": { status: "unknown", message: "Its answer doesn't fit." } };
  expect(failureIn({ content })).toBeUndefined();
  expect(failureIn({ content, _meta })).toBe("The call failed: Its answer doesn't fit.");
});
