import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { removeFolder, temporaryFolder } from "../support";
import { COMMAND } from "../support/desktop";

const NODE = process.env.TABWIRE_TEST_NODE_EXE;
const HOME = "C:\\users\\José Ñ (work)\\.tabwire";

test.runIf(NODE)("the command works under Wine, for a user with an accent", { timeout: 300_000 }, async () => {
  const root = temporaryFolder();
  const env = { ...process.env, WINEPREFIX: join(root, "wine"), WINEDEBUG: "-all", LC_ALL: "C.UTF-8" };
  const home = join(env.WINEPREFIX, "drive_c/users/José Ñ (work)/.tabwire");
  onTestFinished(() => {
    spawnSync("wineserver", ["--kill"], { env });
    spawnSync("wineserver", ["--wait"], { env });
    removeFolder(root);
  });
  let count = 0;
  /** Node for Windows can't write to a Unix pipe, so its output goes to a file. */
  async function wine(args, TABWIRE_HOME = HOME, cwd = root) {
    const file = join(root, `output-${++count}`);
    const output = openSync(file, "w");
    const child = spawn("wine", args, { cwd, env: { ...env, TABWIRE_HOME }, stdio: ["ignore", output, output] });
    const [code] = await once(child, "exit");
    closeSync(output);
    return { code, text: readFileSync(file, "utf8") };
  }
  const tabwire = (args, otherHome) => wine([NODE, COMMAND, ...args], otherHome);
  const says = (code, pattern) => ({ code, text: expect.stringMatching(pattern) });
  const INSTALL = ["install", "--user-data-dir", "C:\\profile"];
  await wine(["winecfg", "-v", "win10"]);

  // Another home's uninstall leaves the one registration to its owner.
  await tabwire(INSTALL, "C:\\earlier");
  expect(await tabwire(INSTALL)).toEqual(says(0, /ok +The host is registered.*host starts and answers.*speaks MCP/s));
  expect(await tabwire(["uninstall"], "C:\\earlier")).toEqual(says(0, /^(?!.*HKCU)/s));

  // The skill's command finds its home with no launcher, and reaches the browser over a named pipe.
  const browser = wine([NODE, resolve("tests/browser/fixtures/stand-in-browser.mjs")]);
  const [, script] = /stands for `node "(.*)"`/.exec((await tabwire(["skill"])).text);
  await expect
    .poll(() => wine([NODE, script, "doctor"], ""), { timeout: 60_000 })
    .toEqual(says(0, /is registered.*9\.9\.9 answers there/s));

  // A terminal in the extension's folder doesn't stop an update. It does stop an uninstall, which can be run again.
  const held = join(root, "held");
  const hold = `fs.writeFileSync(process.argv[1], ""); setInterval(() => fs.existsSync(process.argv[1]) || process.exit(), 50)`;
  writeFileSync(join(home, "extension/left-over.js"), "");
  const terminal = wine([NODE, "-e", hold, `Z:${held}`], HOME, join(home, "extension"));
  await expect.poll(() => existsSync(held)).toBe(true);
  expect((await tabwire(INSTALL)).code).toBe(0);
  expect(existsSync(join(home, "extension/left-over.js"))).toBe(false);
  expect(await tabwire(["uninstall"])).toEqual(says(1, /Could not remove .*extension.*uninstall" again/));
  await browser;
  rmSync(held);
  await terminal;
  expect((await tabwire(["uninstall"])).code).toBe(0);
  expect(existsSync(home)).toBe(false);
});
