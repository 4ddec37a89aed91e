import { alternate, ms, row, sleep } from "../kit";

const PAGE_SIZE = 50;
const RECORDS = 230;

const record = (n) =>
  `<tr><td><a href="/supplier/${n}">${String(n).padStart(5, "0")}</a><td>Supplier ${n}<td>office${n}@example.com<td>DE<td>-1,250.00`;
const table = (from, to) => `<table><thead><tr><th>Code<th>Name<th>Email<th>Country<th>Balance</thead>
  ${Array.from({ length: to - from }, (_, n) => record(from + n)).join("")}</table>`;

export async function tables({ start, sites }) {
  const browser = await start("tabwire");
  const site = sites.site();
  /** One call on a fresh page, which must give all the rows. */
  async function read(url, count, args = {}) {
    const tab = await browser.open(url);
    await sleep(1000);
    const [{ id: tabId }] = await browser.client.evaluate(`chrome.tabs.query({ url: "${url}" })`);
    const call = { name: "read_table", arguments: { ...args, tabId } };
    const started = performance.now();
    const { content, structuredContent } = await browser.rpc("tools/call", call);
    const time = performance.now() - started;
    await tab.close();
    if (structuredContent?.rowCount !== count || !structuredContent.complete) throw new Error(content[0].text);
    return { time, length: content[0].text.length };
  }
  const timeOf = (count) => async () => (await read(site.put("/one", table(0, count)), count)).time;
  const [small, large] = await alternate(3, timeOf(1000), timeOf(10_000));

  for (let from = 0; from < RECORDS; from += PAGE_SIZE) {
    const to = Math.min(from + PAGE_SIZE, RECORDS);
    site.put(`/${from}`, table(from, to) + (to < RECORDS ? `<a href="/${to}">Next</a>` : ""));
  }
  const paged = await read(`${site.origin}/0`, RECORDS, { next: 'link "Next"' });
  return [
    row("`read_table` on 10,000 rows", large, 2000, " ms", "Five columns and a link in each row"),
    row("The same, against 1,000", large / small, 13, "×", `${ms(large)} and ${ms(small)}`),
    row("The reply to 230 records on five pages", paged.length, 3000, " characters", `One call, in ${ms(paged.time)}`),
  ];
}
