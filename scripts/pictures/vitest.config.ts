import { defineConfig } from "vitest/config";

/** Scenes run under Vitest, since they share the browser tests' helpers. */
export default defineConfig({
  test: {
    include: ["scripts/pictures/scenes/*.ts"],
    globalSetup: "tests/browser/support/global-setup.ts",
    // One at a time, so that each has the demo's usual port in its address bar.
    fileParallelism: false,
    testTimeout: 180_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
