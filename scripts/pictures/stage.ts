import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { onTestFinished } from "vitest";
import { prepareProfile } from "../../cli/browser/profile";
import { serveDemo } from "../../demo/serve";
import { launch, removeFolder, temporaryFolder } from "../../tests/browser/support/browser";
import { chatIn } from "../../tests/browser/support/chat";
import { useModel as chooseModel, serveModel } from "../../tests/browser/support/model-server";
import { realSidePanel } from "../../tests/browser/support/side-panel";
import { startDisplay, WINDOW } from "./display";

const FLAGS = [
  "--remote-debugging-port=0",
  "--window-position=0,0",
  `--window-size=${WINDOW.width},${WINDOW.height}`,
  // Hides Chrome's warnings about Playwright's flags.
  "--test-type",
];

/**
 * A window with the built extension, a tab for each of the demo's `sites`, and the real side panel, until the scene
 * ends. The first site is in front. It gives:
 * - `tabs`, Playwright's pages by the site's name, and `panel`, as `chatIn` drives it
 * - `model`, whose `script` sets the chat's answers
 * - `shoot(file, area?)`, which saves the window or a part of it, and `display.capture(area?)` for an animation's frame
 */
export async function openStage(...sites) {
  const display = await startDisplay();
  onTestFinished(display.close);
  const [demo, model, profile] = [await serveDemo(), await serveModel(), temporaryFolder()];
  onTestFinished(async () => {
    model.close();
    await demo.close();
    removeFolder(profile);
  });
  prepareProfile(profile);
  const browser = await launch({ profile, headless: false, viewport: null, env: display.env, args: FLAGS });
  onTestFinished(browser.close);

  const panel = chatIn(await realSidePanel(browser));
  await chooseModel(panel.page, model, "compatible", { model: "demo-model" });
  const leftOver = browser.context.pages().filter((page) => !page.url().endsWith("/sidepanel.html"));
  const tabs = {};
  for (const site of sites) tabs[site] = await browser.open(demo.origins[site]);
  for (const page of leftOver) await page.close();
  await tabs[sites[0]].bringToFront();
  onTestFinished(({ task }) => {
    if (task.result?.state === "fail")
      writeFileSync(`.output/failed-${basename(task.file.name, ".ts")}.png`, display.capture());
  });

  async function shoot(file, area = WINDOW) {
    // A caret would blink, and the pointer would light up what was last pressed.
    for (const page of [panel.page, ...Object.values(tabs)]) {
      await page.evaluate(() => document.activeElement?.blur());
      await page.mouse.move(0, 0);
    }
    await display.save(file, area);
  }
  return { browser, demo, display, model, panel, tabs, shoot };
}
