import fc from "fast-check";
import { expect, test } from "vitest";
import { codeOf, registers, sharedBrowser, sourceOf, tool } from "../support";

const CALLS = Number(process.env.CHURN_CALLS ?? 400);
const SEED = Number(process.env.PROPERTY_SEED ?? 7);
const BATCH = 10;

const kit = sharedBrowser();

/** Each run is written to the origin's storage before anything else, so it outlasts its document. */
const records = tool(
  "record",
  `({ id, delay }) => {
    localStorage.setItem(id + " " + Math.random(), sessionStorage.tab);
    return new Promise((resolve) => setTimeout(resolve, delay, id + " " + sessionStorage.tab));
  }`,
);

test("under churn each call runs at most once, in its own tab, and gets one answer", {
  timeout: 60_000 + CALLS * 150,
}, async () => {
  const sites = [kit.site(), kit.site()];
  for (const site of sites) {
    site.put("/", `<script>sessionStorage.tab = location.search.slice(1)</script>${registers(records)}`);
    site.put("/away", "No tools");
  }
  await kit.hub.page.evaluate(() => {
    const { connect } = chrome.runtime;
    window.answeredTwice = [];
    chrome.runtime.connect = (...args) => {
      const port = connect(...args);
      const answered = new Set();
      port.onMessage.addListener(
        ({ id }) => id !== undefined && (answered.has(id) ? answeredTwice.push(id) : answered.add(id)),
      );
      return port;
    };
  });

  const tabs = [];
  let opened = 0;
  const open = async (pick) => {
    const home = `${sites[pick % 2].origin}/?${++opened}`;
    tabs.push({ home, page: await kit.browser.open(home) });
  };
  const tabAt = (pick) => tabs[pick % tabs.length];
  const upsets = [
    (pick) => tabs.length < 6 && open(pick),
    (pick) => tabs.length > 2 && tabs.splice(pick % tabs.length, 1)[0].page.close(),
    (pick) => tabAt(pick).page.reload(),
    async (pick) => {
      const { page, home } = tabAt(pick);
      await page.goto(new URL("/away", home).href);
      await page.goto(home);
    },
    (pick) => pick % 2 && kit.browser.stopWorker(),
  ];
  for (const pick of [0, 1, 2]) await open(pick);

  const step = fc.record({
    upset: fc.nat(upsets.length - 1),
    pick: fc.nat(999),
    calls: fc.array(fc.nat(999), { minLength: BATCH, maxLength: BATCH }),
  });
  const calls = [];
  for (const { upset, pick, calls: picks } of fc.sample(step, { seed: SEED, numRuns: CALLS / BATCH, unbiased: true })) {
    const list = () =>
      kit.hub.tools().then(
        (all) => all.filter((listed) => sourceOf(listed).name === "record"),
        () => [],
      );
    const urlsOf = (tools) => tools.map((it) => sourceOf(it).url).sort();
    await expect.poll(() => list().then(urlsOf)).toEqual(tabs.map(({ home }) => home).sort());
    const listed = await list();
    const batch = picks.map(async (n, index) => {
      const target = listed[n % listed.length];
      const id = `call${calls.length + index}`;
      return {
        id,
        tab: sourceOf(target).url.split("?")[1],
        result: await kit.hub.call(target, { id, delay: n % 120 }),
      };
    });
    await upsets[upset](pick);
    calls.push(...(await Promise.all(batch)));
  }

  const runs = [];
  for (const { origin } of sites)
    runs.push(...(await (await kit.browser.open(`${origin}/away`)).evaluate("Object.entries(localStorage)")));
  const runsOf = Map.groupBy(runs, ([key]) => key.split(" ")[0]);
  for (const { id, tab, result } of calls) {
    const ranIn = (runsOf.get(id) ?? []).map(([, where]) => where);
    expect([[], [tab]], id).toContainEqual(ranIn);
    if (/nothing ran/.test(result.text)) expect(ranIn, id).toEqual([]);
    if (result.isError)
      expect(["unknown_tool", "tab_closed", "navigated"], `${id}: ${result.text}`).toContain(codeOf(result));
    else if (!result.thrown) expect(result.text).toBe(`${id} ${tab}`);
  }
  expect(calls).toHaveLength(CALLS);
  expect(calls.filter(({ result }) => !result.isError && !result.thrown).length).toBeGreaterThan(CALLS / 4);
  expect(await kit.hub.page.evaluate("answeredTwice")).toEqual([]);
});
