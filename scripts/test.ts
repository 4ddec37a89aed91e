/** Every check, cheapest first. Arguments go to Vitest. The last line counts the tests, and any other step that failed. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import type { JsonTestResults } from "vitest/node";
import { findBrowser } from "./browser.ts";

const REPORT = ".output/test-results.json";

let passed = 0;
let failed = 0;
const failedSteps: string[] = [];

function fail(step: string, count = 1): false {
  failedSteps.push(step);
  failed += count;
  return false;
}

function runScript(name: string): boolean {
  console.log(`\n== ${name}`);
  return spawnSync(`npm run --silent ${name}`, { shell: true, stdio: "inherit" }).status === 0 || fail(name);
}

async function provideBrowser(): Promise<boolean> {
  try {
    process.env.CHROME_PATH = await findBrowser();
    console.log(`\n== tests, in ${process.env.CHROME_PATH}`);
    return true;
  } catch (error) {
    console.error((error as Error).message);
    return fail("browser");
  }
}

function runTests(): void {
  rmSync(REPORT, { force: true });
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${REPORT}`];
  const args = ["node_modules/vitest/vitest.mjs", "run", ...reporters, ...process.argv.slice(2)];
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  const report: Partial<JsonTestResults> = existsSync(REPORT) ? JSON.parse(readFileSync(REPORT, "utf8")) : {};
  passed += report.numPassedTests ?? 0;
  // A file that doesn't load, or a hook that throws, fails the run and no one test.
  if (status !== 0) fail("tests", report.numFailedTests || 1);
}

runScript("lint");
runScript("typecheck");
if (runScript("build") && (await provideBrowser())) runTests();

if (failed) console.log(`\nFailed: ${failedSteps.join(", ")}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
