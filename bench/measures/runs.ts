import { chromium } from "playwright-core";
import { alternate, echoTools, ms, row, waitForTools } from "../kit";
import { addRecipe, serveRegister } from "../register";

const FORM_ROWS = 15;

export async function runs({ start, sites }) {
  const browser = await start("tabwire");
  async function use(name, args) {
    const { isError, content, structuredContent } = await browser.rpc("tools/call", { name, arguments: args });
    if (isError) throw new Error(content[0].text);
    return structuredContent;
  }
  let count = 0;
  /** The milliseconds that a row takes, from the call that starts the run to the end of its last row. */
  async function timeRows(tool, key, length) {
    const rows = Array.from({ length }, () => ({ [key]: `row-${count++}` }));
    const startedAt = performance.now();
    const { runId } = await use("start_run", { tool, rows });
    const { counts } = await use("get_run", { runId, wait: 900 });
    const time = (performance.now() - startedAt) / length;
    if (counts.done !== length) throw new Error(`Not all rows are done: ${JSON.stringify(counts)}`);
    await use("manage_run", { action: "delete", runId });
    return time;
  }

  const peer = await chromium.launch({ executablePath: process.env.CHROME_PATH ?? "/usr/bin/chromium" });
  const page = await peer.newPage();
  async function script(url) {
    const startedAt = performance.now();
    for (let n = 0; n < FORM_ROWS; n++) {
      await page.goto(url);
      await page.getByRole("textbox", { name: "Name" }).fill(`row-${count++}`);
      await page.getByRole("button", { name: "Add" }).click();
      await page.getByText("It was added.").waitFor();
    }
    return (performance.now() - startedAt) / FORM_ROWS;
  }
  async function compare(what, limit, name, head) {
    const { url, saved } = serveRegister(sites.site(), head);
    await use("save_recipe", { ...addRecipe(url), name });
    count = 0;
    const [ours, theirs] = await alternate(
      3,
      () => timeRows(`recipe_${name}`, "name", FORM_ROWS),
      () => script(url),
    );
    if (saved.length !== count) throw new Error(`The site saved ${saved.length} of ${count} rows.`);
    return row(what, ours / theirs, limit, "×", `${ms(ours)} and ${ms(theirs)}`);
  }
  const forms = [];
  try {
    forms.push(await compare("A recipe's row, against a Playwright script's", 1.5, "add"));
    forms.push(await compare("The same, on a page with a script", undefined, "add_scripted", "<script></script>"));
  } finally {
    await peer.close();
  }

  await browser.open(sites.site().put("/", echoTools(1)));
  const [echo] = await waitForTools(browser, 1);
  const worker = await browser.attach(
    await browser.findTarget(({ type, url }) => type === "service_worker" && url.includes(browser.id)),
  );
  async function measure(length) {
    const time = await timeRows(echo, "text", length);
    await worker.send("HeapProfiler.collectGarbage");
    return { time, heap: (await worker.send("Runtime.getHeapUsage")).usedSize / 1e6 };
  }
  const [few, many] = [await measure(1000), await measure(10_000)];
  return [
    ...forms,
    row("A row of a site's own tool", many.time, 10, " ms", `${Math.round(1000 / many.time)} rows a second`),
    row(
      "A row among 10,000, against one among 1,000",
      many.time / few.time,
      1.3,
      "×",
      `${ms(many.time)} and ${ms(few.time)}`,
    ),
    row(
      "Worker heap growth from 1,000 rows to 10,000",
      many.heap - few.heap,
      2,
      " MB",
      `from ${few.heap.toFixed(1)} MB`,
    ),
  ];
}
