// `npm run test:properties` has this loaded before each file. It puts its seed in place of each property's own.
import { vi } from "vitest";

vi.mock("fast-check", async (original) => {
  const real = await original();
  const assert = (property, options) => real.assert(property, { ...options, seed: Number(process.env.PROPERTY_SEED) });
  return { ...real, assert, default: { ...real.default, assert } };
});
