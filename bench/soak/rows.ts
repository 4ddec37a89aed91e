import fc from "fast-check";
import { poll } from "../../lib/shared/util/time";
import { serveSites } from "../../tests/browser/support/site";
import { launchUnattended } from "../../tests/browser/support/unattended";
import { sleep } from "../kit";
import { addRecipe, serveRegister } from "../register";

/** A recipe's row takes about a hundred times as long as a tool's. */
const RECIPE_SHARE = 0.025;

const [total = 10_000, upsetCount = 100, seed = 7] = process.argv.slice(2).map(Number);
if (![total, upsetCount, seed].every(Number.isInteger) || total < 100 || total > 50_000 || upsetCount > 1000) {
  console.error("Usage: npm run soak:rows [ROWS [UPSETS [SEED]]], with 100 to 50,000 rows and at most 1,000 upsets.");
  process.exit(2);
}

const server = await serveSites();
const { url, saved, front } = serveRegister(server.site());
let browser = await launchUnattended();
/** Undefined if the worker stopped before it answered. */
const use = async (name, args) => (await browser.rpc("tools/call", { name, arguments: args }))?.structuredContent;

const UPSETS = {
  "stops of the worker": () => browser.stopWorker(),
  "closed tabs": () =>
    browser.client.evaluate(
      `chrome.tabs.query({ url: "http://*/*" }).then((tabs) => chrome.tabs.remove(tabs.map(({ id }) => id))).catch(() => {})`,
    ),
  async "killed browsers"() {
    await browser.kill();
    browser = await launchUnattended(undefined, browser.profile);
  },
};
const upsets = Object.fromEntries(Object.keys(UPSETS).map((name) => [name, 0]));

/** Resumes the run whenever it pauses, as a person would, until `count` rows have ended. Says whether it still runs. */
async function follow(runId, count) {
  const report = await poll(600_000, async () => {
    // A page past the last has the counts without the rows.
    const now = await use("get_run", { runId, page: 1000 });
    if (now?.state === "paused") await use("change_run", { runId, action: "resume" });
    const ended = now && Object.values(now.counts).reduce((sum, one) => sum + one) - now.counts.waiting;
    return now?.state === "finished" || (now?.state === "running" && ended >= count) ? now : undefined;
  });
  if (!report) throw new Error("The run has made no headway in ten minutes.");
  return report.state === "running";
}

/** Runs the rows, with upsets spread over them. Gives each name with its row's status. */
async function soak(tool, names, count, longestDelayMs) {
  const { runId } = await use("start_run", { tool, rows: names.map((name) => ({ name })) });
  for (const [index, delay] of fc.sample(fc.nat(longestDelayMs), { seed, numRuns: count, unbiased: true }).entries()) {
    if (!(await follow(runId, (0.8 * (index + 1) * names.length) / count))) break;
    await sleep(delay);
    const [name, upset] = Object.entries(UPSETS)[index % 3];
    await upset();
    upsets[name]++;
  }
  await follow(runId, Number.POSITIVE_INFINITY);
  const rows = [];
  for (let page = 1; rows.length < names.length; page++) rows.push(...(await use("get_run", { runId, page })).rows);
  return rows.map(({ status }, index) => ({ name: names[index], status }));
}

try {
  const names = Array.from({ length: total }, (_, index) => `row-${index}${index % 50 === 7 ? "!" : ""}`);
  const byRecipe = Math.ceil(total * RECIPE_SHARE);
  await browser.open(front);
  const add = await poll(60_000, async () =>
    (await browser.rpc("tools/list")).tools.find(({ name }) => /^website.*_add$/.test(name)),
  );
  await use("save_recipe", addRecipe(url));
  const rows = [
    ...(await soak(add.name, names.slice(byRecipe), upsetCount >> 1, 20)),
    ...(await soak("recipe_add", names.slice(0, byRecipe), upsetCount - (upsetCount >> 1), 500)),
  ];
  const times = Map.groupBy(saved, (name) => name);
  const faults = Object.entries({
    "saved twice": rows.filter(({ name }) => times.get(name)?.length > 1),
    "done without being saved": rows.filter(({ name, status }) => status === "done" && !times.has(name)),
    "not_run or refused though saved": rows.filter(
      ({ name, status }) => /not_run|refused/.test(status) && times.has(name),
    ),
    "left waiting": rows.filter(({ status }) => /waiting|pending/.test(status)),
  }).filter(([, some]) => some.length);
  const inWords = (counts) => counts.map(([name, count]) => `${count.toLocaleString("en")} ${name}`).join(", ");
  const outcomes = [...Map.groupBy(rows, ({ status }) => status)].map(([status, some]) => [status, some.length]);
  console.log(`${total.toLocaleString("en")} rows, ${byRecipe} of them by a recipe, seed ${seed}`);
  console.log(`Meanwhile: ${inWords(Object.entries(upsets))}\nOutcomes: ${inWords(outcomes)}`);
  for (const [kind, some] of faults) console.log(`FAULT: ${some.length} ${kind} (${some[0].name})`);
  if (faults.length || saved.length < total / 2) process.exitCode = 1;
  else console.log("No row was saved twice, and each outcome agrees with the site's records.");
} finally {
  await browser.close();
  server.close();
}
