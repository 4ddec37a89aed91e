import { statSync } from "node:fs";
import { alternate, ms, openToolTabs, row, sleep, waitForTools } from "../kit";

/** Notes when the first frame that holds the message box has been drawn. */
const WATCH = `globalThis.ready = new Promise((resolve) => {
  const watcher = new MutationObserver(() => {
    if (!document.querySelector('textarea[aria-label="Message"]:enabled')) return;
    watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  });
  watcher.observe(document, { childList: true, subtree: true });
})`;

/** From the start of its navigation, in a new page each time. */
const panelTimer = (browser) => async () => {
  const tab = await browser.open(`chrome-extension://${browser.id}/sidepanel.html`, WATCH);
  const time = await tab.evaluate("ready");
  await sleep(300);
  await tab.close();
  await sleep(300);
  return time;
};

/** From connecting to a stopped worker until its list has come, which must hold `tools` echoes. */
const coldTimer = (browser, tools) => async () => {
  await browser.stopWorker();
  await sleep(300);
  return browser.client.evaluate(`(async () => {
    const asked = performance.now();
    const { tools } = await rpc("tools/list");
    if (tools.filter(({ name }) => name.includes("echo")).length !== ${tools}) throw new Error("The first list is short.");
    return performance.now() - asked;
  })()`);
};

export async function start({ start: launch, sites }) {
  const [tabwire, empty] = [await launch("tabwire"), await launch("panel")];
  await openToolTabs(tabwire, sites, 5, 10);
  await waitForTools(tabwire, 50);
  const [ours, bare] = await alternate(41, panelTimer(tabwire), panelTimer(empty));

  const [cold, plain] = await alternate(21, coldTimer(tabwire, 50), coldTimer(await launch("plain"), 0));
  return [
    row(
      "The panel from opening to ready, against an empty React panel",
      ours / bare,
      1.5,
      "×",
      `${ms(ours)} and ${ms(bare)}`,
    ),
    row(
      "A cold start with 5 tabs, against the plain hub's with none",
      cold / plain,
      4.5,
      "×",
      `${ms(cold)} and ${ms(plain)}`,
    ),
    row("The worker's script", statSync(".output/chrome-mv3/background.js").size / 1000, 520, " kB", ""),
  ];
}
