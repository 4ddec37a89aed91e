import { readFileSync } from "node:fs";
import { onTestFinished, test } from "vitest";
import { launch } from "../../../tests/browser/support/browser";

const TILE = `<style>
  body { margin: 0; height: 100vh; display: grid; place-content: center; justify-items: center; background: #3b5bdb }
  svg { width: 190px; margin: -40px 0 -24px }
  p { margin: 0; color: #fff; font: 600 52px system-ui }
</style>${readFileSync("scripts/icon.svg")}<p>Tabwire</p>`;

test("the store's small tile", async () => {
  const browser = await launch({ viewport: { width: 440, height: 280 } });
  onTestFinished(browser.close);
  const page = await browser.open("about:blank");
  await page.setContent(TILE);
  await page.screenshot({ path: "store/pictures/tile.png" });
});
