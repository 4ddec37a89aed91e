import { callTimer, openToolTabs, row, sleep, waitForTools } from "../kit";

export async function memory({ start, sites }) {
  const browser = await start("tabwire");
  const timeCalls = await callTimer(browser, sites);
  const worker = await browser.attach(
    await browser.findTarget(({ type, url }) => type === "service_worker" && url.includes(browser.id)),
  );
  async function heap() {
    await sleep(2000);
    await worker.send("HeapProfiler.collectGarbage");
    return (await worker.send("Runtime.getHeapUsage")).usedSize / 1e6;
  }
  const before = await heap();
  for (let round = 0; round < 20; round++) {
    await timeCalls(500);
    const tabs = await openToolTabs(browser, sites, 10, 20);
    await waitForTools(browser, 201);
    for (const tab of tabs) await tab.close();
    await waitForTools(browser, 1);
  }
  const after = await heap();
  return [
    row("Worker heap growth after 10,000 calls and 200 tabs", after - before, 5, " MB", `from ${before.toFixed(1)} MB`),
  ];
}
