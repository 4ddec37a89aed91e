import { join } from "node:path";
import { desktopAgent, tabwire } from "../../tests/browser/support/desktop";
import { alternate, callTimer, ms, row, sleep } from "../kit";

const NAME = "Benchmark";
const CALLS = 200;

export async function desktop({ start, sites }) {
  const browser = await start("tabwire");
  const inBrowser = await callTimer(browser, sites);
  const env = { TABWIRE_HOME: join(browser.profile, "tabwire") };
  await tabwire(env, ["install", "--user-data-dir", browser.profile]);
  const clients = [{ id: `desktop:${NAME}`, name: NAME, access: "granted", sites: "all", trusted: true }];
  const permissions = { version: 1, data: { clients, grants: [], crossings: [], blockedSites: [] } };
  await browser.client.evaluate(`chrome.storage.local.set(${JSON.stringify({ permissions })})`);
  await browser.stopWorker();
  await browser.rpc("ping").then(() => browser.rpc("tools/list"));

  const agent = await desktopAgent(env, NAME);
  try {
    for (let tries = 0; tries < 100 && !(await agent.siteTools()).length; tries++) await sleep(100);
    const [{ name }] = await agent.siteTools();
    async function throughServe() {
      const started = performance.now();
      for (let n = 0; n < CALLS; n++) {
        const { text } = await agent.call(name, { text: `${n}` });
        if (text !== `${n}`) throw new Error(text);
      }
      return (performance.now() - started) / CALLS;
    }
    const [outside, inside] = await alternate(25, throughServe, inBrowser);
    return [
      row(
        "A call through `tabwire serve`, against one inside the browser",
        outside / inside,
        2.5,
        "×",
        `${ms(outside)} and ${ms(inside)}`,
      ),
    ];
  } finally {
    await agent.client.close();
  }
}
