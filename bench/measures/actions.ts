import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { alternate, ms, row, sleep } from "../kit";

const ROUNDS = 7;
const SIZES = [700, 7000];

const repeat = (count, item) => Array.from({ length: count }, (_, n) => item(n)).join("");
const table = (rows) => `<button onclick="out.textContent++">Count</button><p id="out">0</p>
  <table>${repeat(rows, (n) => `<tr><td><input type="checkbox"><td>INV-${n}<td><button>Approve</button>`)}</table>`;
const list = (items) => `<ol>${repeat(items, (n) => `<li>Step ${n} of the list</li>`)}</ol>`;

function textOf({ content, isError }) {
  const text = content.map((part) => part.text).join("\n");
  if (isError) throw new Error(text);
  return text;
}

async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

async function startPlaywright(folder) {
  const client = new Client({ name: "Benchmark", version: "1" });
  const browser = ["--executable-path", process.env.CHROME_PATH ?? "/usr/bin/chromium"];
  const args = [resolve("node_modules/@playwright/mcp/cli.js"), ...browser, "--headless", "--no-sandbox", "--isolated"];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd: folder }));
  return client;
}

const counterIn = (snapshot) => /"Count".*?\[ref=(\w+)/.exec(snapshot)[1];

async function besidePlaywright(ours, open, url) {
  const folder = mkdtempSync(join(tmpdir(), "tabwire-bench-"));
  const playwright = await startPlaywright(folder);
  const theirs = async (name, args = {}) => textOf(await playwright.callTool({ name, arguments: args }));
  try {
    const tab = await open(url);
    await theirs("browser_navigate", { url });
    const looks = [() => ours("take_snapshot"), () => theirs("browser_snapshot")];
    const snapshots = await alternate(ROUNDS, ...looks.map((look) => () => timed(look)));
    const seen = [await looks[0](), await looks[1]()];
    const [ref, target] = seen.map(counterIn);
    const clicks = await alternate(
      ROUNDS,
      () => timed(() => ours("click", { ref })),
      () => timed(() => theirs("browser_click", { target })),
    );
    const counted = await tab.evaluate("out.textContent");
    if (Number(counted) !== ROUNDS + 1) throw new Error(`The page counted ${counted} of ${ROUNDS + 1} clicks.`);
    await tab.close();
    return { snapshots, clicks, sizes: seen.map((text) => text.length) };
  } finally {
    await playwright.callTool({ name: "browser_close", arguments: {} });
    await playwright.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function actions({ start, sites }) {
  const browser = await start("tabwire");
  const site = sites.site();
  const ours = async (name, args = {}) => textOf(await browser.rpc("tools/call", { name, arguments: args }));
  async function open(url) {
    const tab = await browser.open(url);
    await sleep(1000);
    return tab;
  }
  /** Chrome caches some answers, so only a page's first reading shows how the cost grows. */
  const firstReading = (tool, body) => async () => {
    const tab = await open(site.put("/fresh", body));
    const time = await timed(() => ours(tool));
    await tab.close();
    return time;
  };
  const growth = async (tool, page) =>
    (await alternate(3, ...SIZES.map((size) => firstReading(tool, page(size))))).reverse();
  const ratio = (what, [one, other], limit) => row(what, one / other, limit, "×", `${ms(one)} and ${ms(other)}`);

  const { snapshots, clicks, sizes } = await besidePlaywright(ours, open, site.put("/", table(SIZES[0])));
  return [
    ratio("A snapshot, against Playwright MCP's", snapshots, 0.5),
    row(
      "Its first part, against Playwright MCP's whole",
      sizes[0] / sizes[1],
      undefined,
      "×",
      `${sizes.join(" and ")} characters`,
    ),
    ratio("A click, against Playwright MCP's", clicks, 0.25),
    ratio("A snapshot of 7,000 rows, against 700", await growth("take_snapshot", table), 13),
    ratio("`read_page` on 7,000 list items, against 700", await growth("read_page", list), 13),
  ];
}
