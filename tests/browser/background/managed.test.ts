import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { connect, launch, removeFolder, serveSites, temporaryFolder } from "../support";
import { tabIdOf } from "../support/scripts";

/** Debian's Chromium reads its policies here. In a mount namespace of its own, no other browser gets ours. */
const SETTINGS = "/etc/chromium";
const canManage =
  process.env.CHROME_PATH?.endsWith("/bin/chromium") &&
  existsSync(SETTINGS) &&
  spawnSync("unshare", ["--mount", "true"]).status === 0;

test.runIf(canManage).each([
  ["DisableScreenshots", true],
  ["ExtensionSettings", { "*": { runtime_blocked_hosts: ["*://payroll.localhost"] } }],
])("under the policy %s, a click is done by script, and a screenshot says why it can't be", async (name, value) => {
  const [root, sites] = [temporaryFolder(), await serveSites()];
  mkdirSync(join(root, "settings/policies/managed"), { recursive: true });
  writeFileSync(join(root, "settings/policies/managed/test.json"), JSON.stringify({ [name]: value }));
  const executablePath = join(root, "browser");
  const start = `mount --bind "${root}/settings" ${SETTINGS} && exec "$0" "$@"`;
  const script = `#!/bin/sh\nexec unshare --mount sh -c '${start}' "${process.env.CHROME_PATH}" "$@"\n`;
  writeFileSync(executablePath, script, { mode: 0o755 });
  // Google switches this on for Chrome from 155. Chromium 156 has it off.
  const args = ["--enable-features=ExtensionDebuggerStrictPolicyRestrictions"];
  const browser = await launch({ executablePath, args });
  onTestFinished(async () => {
    await browser.close();
    sites.close();
    removeFolder(root);
  });
  const [hub, site] = [await connect(browser), sites.site()];
  const page = await browser.open(site.put("/", `<button onclick="document.title = 'Pressed'">Go</button>`));
  const tabId = await tabIdOf(hub, site.origin);

  expect((await hub.call("click", { tabId, ref: 'button "Go"' })).text).toMatch(/by script.*organization forbids/);
  await vi.waitUntil(async () => (await page.title()) === "Pressed");
  for (const tool of ["take_screenshot", "list_network_requests"])
    expect((await hub.call(tool, { tabId }))._meta["tabwire/outcome"]).toMatchObject({
      status: "not_run",
      message: "Your organization's policy for Chrome forbids the debugger that this needs. Ask your IT team.",
    });
});
