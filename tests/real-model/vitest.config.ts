import { defineConfig } from "vitest/config";

// Apart from `npm test`, since it needs a model, and a small one on a CPU takes minutes.
export default defineConfig({
  test: {
    include: ["tests/real-model/*.test.ts"],
    globalSetup: "tests/browser/support/global-setup.ts",
    reporters: "verbose",
    // The checks of the server run in Node, where there is no such header to drop.
    onConsoleLog: (text) => !text.includes("dropping the Origin header"),
    testTimeout: 900_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 20_000, interval: 60 } },
  },
});
