import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { LongestFirst } from "./tests/sequencer.ts";

export default defineConfig({
  test: {
    projects: [
      {
        // The project's tsconfig extends a file that exists only after a build.
        oxc: { tsconfig: false },
        test: {
          name: "unit",
          include: ["tests/unit/**/*.test.ts"],
          setupFiles: process.env.PROPERTY_SEED ? ["tests/unit/support/reseed.ts"] : [],
          testTimeout: 30_000,
        },
      },
      {
        test: {
          name: "browser",
          include: ["tests/browser/**/*.test.ts"],
          globalSetup: "tests/browser/support/global-setup.ts",
          // A worker loads Playwright and bundles the test client once, and not for each file.
          isolate: false,
          unstubEnvs: true,
          testTimeout: 90_000,
          hookTimeout: 90_000,
          expect: { poll: { timeout: 20_000, interval: 60 } },
        },
      },
    ],
    sequence: { sequencer: LongestFirst },
    // One more than there are cores, since a browser test spends part of its time waiting.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
  },
});
