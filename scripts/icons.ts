/** Draws icon.svg into public/icon/ at each size the manifest needs. Run `npm run icons` after changing it. */
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { importSource } from "./import-source.ts";

const { ensureBrowser } = await importSource<typeof import("../cli/browser/find")>("./cli/browser/find.ts");
const browser = await chromium.launch({ executablePath: ensureBrowser() });
const page = await browser.newPage();
await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${readFileSync("scripts/icon.svg")}`);
for (const size of [16, 32, 48, 128]) {
  await page.setViewportSize({ width: size, height: size });
  // The Chrome Web Store asks for 96 pixels of artwork in the largest one.
  if (size === 128) await page.addStyleTag({ content: "body { padding: 16px }" });
  await page.screenshot({ path: `public/icon/${size}.png`, omitBackground: true });
}
await browser.close();
