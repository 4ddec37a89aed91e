import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { EXTENSION_ID } from "../../../lib/shared/protocol/identity";
import {
  BUILD,
  connect,
  extensionUrl,
  launch,
  registers,
  removeFolder,
  serveSites,
  temporaryFolder,
  tool,
} from "../support";

/** Runs in an extension page. */
const askWorkerBuild = () =>
  new Promise((resolve) => chrome.runtime.connect({ name: "control" }).onMessage.addListener(resolve)).then(
    ({ build }) => build,
  );

// Elsewhere Chrome signs its preferences, so they can't be edited.
const onLinux = test.runIf(process.platform === "linux");

onLinux("new files are taken up at the browser's start, once, and otherwise only when you press Reload", async () => {
  const [root, sites] = [temporaryFolder(), await serveSites()];
  const [folder, profile] = [join(root, "extension"), join(root, "profile")];
  cpSync(BUILD, folder, { recursive: true });
  let browser = await launch({ profile, extensions: [folder] });
  onTestFinished(async () => {
    await browser.close();
    sites.close();
    removeFolder(root);
  });
  const settings = await browser.open("chrome://extensions");
  await settings.evaluate("chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true })");

  function swapIn(build) {
    const [worker, stamp] = [join(folder, "background.js"), join(folder, "build.txt")];
    const built = readFileSync(join(BUILD, "build.txt"), "utf8");
    writeFileSync(worker, readFileSync(join(BUILD, "background.js"), "utf8").replaceAll(built, build));
    writeFileSync(stamp, build);
  }
  async function restart() {
    await browser.close();
    // As "Load unpacked" leaves it, whose dialog no test can answer.
    const file = join(profile, "Default/Preferences");
    const preferences = JSON.parse(readFileSync(file, "utf8"));
    preferences.extensions.settings[EXTENSION_ID].location = 4;
    writeFileSync(file, JSON.stringify(preferences));
    browser = await launch({ profile, extensions: [] });
  }
  /** Gives the side panel, once that build's worker answers and a page's tool works. */
  const runs = (build) =>
    vi.waitFor(
      async () => {
        const [hub, site] = [await connect(browser), sites.site()];
        await browser.open(site.put("/", registers(tool("greet"))));
        expect((await hub.call(await hub.tool(site.origin, "greet"))).text).toBe("greet ran");
        const panel = await browser.open(extensionUrl("sidepanel.html"));
        expect(await panel.evaluate(askWorkerBuild)).toBe(build);
        return panel;
      },
      { timeout: 40_000, interval: 200 },
    );
  const reloadButton = (panel) => panel.getByRole("button", { name: "Reload Tabwire" });
  const badgeTitle = (panel) => panel.evaluate("chrome.action.getTitle({})");

  swapIn("second");
  await restart();
  let panel = await runs("second");
  expect([await reloadButton(panel).count(), await badgeTitle(panel)]).toEqual([0, "Open Tabwire"]);

  // While the browser runs, a page with tools speaks to the worker, and causes only a notice.
  swapIn("third");
  await browser.open(sites.site().put("/", registers(tool("other"))));
  await expect.poll(() => badgeTitle(panel)).toContain("needs a reload");
  expect(await panel.evaluate(askWorkerBuild)).toBe("second");
  await panel.evaluate("dispatchEvent(new Event('focus'))");
  await reloadButton(panel).waitFor();
  await Promise.all([panel.waitForEvent("close"), reloadButton(panel).dispatchEvent("click").catch(Boolean)]);
  await runs("third");

  // No reload can mend files that don't fit each other. After one try, Tabwire works on and says so.
  writeFileSync(join(folder, "build.txt"), "fourth");
  await restart();
  panel = await runs("third");
  await reloadButton(panel).waitFor();
  const stored = await panel.evaluate("chrome.storage.local.get('reloaded-for')");
  expect(stored["reloaded-for"].data).toBe("fourth");
});
