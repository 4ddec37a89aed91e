import { expect, test } from "vitest";
import { installChrome } from "../support/chrome";

installChrome();
const { BUILT_IN_TOOLS } = await import("../../../lib/background/sources/built-in/list");

test("all built-in definitions together stay under 23,500 characters", () => {
  expect(JSON.stringify(BUILT_IN_TOOLS.map((tool) => tool.describe())).length).toBeLessThan(23_500);
});
