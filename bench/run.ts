import { cpus } from "node:os";
import { serveSites } from "../tests/browser/support/site";
import { launchUnattended } from "../tests/browser/support/unattended";
import { actions } from "./measures/actions";
import { call } from "./measures/call";
import { chat } from "./measures/chat";
import { desktop } from "./measures/desktop";
import { memory } from "./measures/memory";
import { page } from "./measures/page";
import { runs } from "./measures/runs";
import { scale } from "./measures/scale";
import { start as startUp } from "./measures/start";
import { tables } from "./measures/tables";
import { wiki } from "./measures/wiki";
import { buildEmptyPanel, buildFloor, buildPlainHub } from "./rivals";

const MEASURES = { call, actions, tables, page, scale, memory, desktop, start: startUp, chat, wiki, runs };

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MEASURES);
const unknown = chosen.find((name) => !Object.hasOwn(MEASURES, name));
if (unknown) throw new Error(`There is no measure named ${unknown}. Choose from ${Object.keys(MEASURES).join(", ")}.`);

const folders = { tabwire: undefined, plain: buildPlainHub(), floor: buildFloor(), panel: buildEmptyPanel() };
const sites = await serveSites();
let version = "";
console.log("| Measure | Figure | Limit | Behind it |\n|---|---|---|---|");
for (const name of chosen) {
  const browsers = [];
  async function start(side) {
    const browser = await launchUnattended(folders[side] ?? (side === "tabwire" ? undefined : side));
    browsers.push(browser);
    version = (await browser.cdp.send("Browser.getVersion")).product;
    return browser;
  }
  try {
    for (const { what, figure, limit, unit, detail } of await MEASURES[name]({ start, sites })) {
      const misses = figure > limit;
      console.log(
        `| ${what} | ${figure.toFixed(figure < 10 ? 2 : 1)}${unit}${misses ? " (over)" : ""} | ${limit ? limit + unit : ""} | ${detail} |`,
      );
      if (misses) process.exitCode = 1;
    }
  } finally {
    await Promise.all(browsers.map((browser) => browser.close()));
  }
}
console.log(`\n${version}, ${cpus().length} cores of ${cpus()[0].model}`);
sites.close();
