/** Runs the property tests with a new seed, or with the one given. Further arguments go to Vitest. */
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

const [seed = String(randomInt(2 ** 31)), ...options] = process.argv.slice(2);
if (!/^-?\d{1,10}$/.test(seed)) {
  console.error(`"${seed}" is not a seed. Give a whole number, or nothing for a new one.`);
  process.exit(2);
}

const files = readdirSync("tests", { recursive: true, encoding: "utf8" })
  .map((file) => `tests/${file}`)
  .filter((file) => file.endsWith(".test.ts") && readFileSync(file, "utf8").includes('"fast-check"'));
console.log(`Seed ${seed}`);
const { status } = spawnSync(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...files, ...options], {
  stdio: "inherit",
  env: { ...process.env, PROPERTY_SEED: seed },
});
console.log(
  status === 0 ? `Seed ${seed} passed.` : `Seed ${seed} failed. To replay it: npm run test:properties -- ${seed}`,
);
process.exitCode = status ?? 1;
