import { expect, test } from "vitest";
import { hideInResult } from "../../../lib/background/log/secret-values";
import { outcomeOf, withOutcome } from "../../../lib/shared/calls/outcome";

test("a secret that the page repeats in a notice is hidden, since a run exports those notices", () => {
  const result = withOutcome({ content: [] }, { status: "done", messages: ["Ann's PIN is now 4821."] });
  expect(outcomeOf(hideInResult(result, ["4821"])).messages).toEqual(["Ann's PIN is now (hidden)."]);
});
