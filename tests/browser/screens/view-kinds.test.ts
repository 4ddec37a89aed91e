import { createServer } from "node:http";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { registers, sharedBrowser, tool } from "../support";
import { BAR_CHART, deleteViews, openViews } from "../support/views";

const kit = sharedBrowser();
beforeEach(() => deleteViews(kit.hub.page));

const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

async function show(elements) {
  const result = await kit.hub.call("show", { scene_id: "kinds", elements });
  expect(result.text).toMatch(/^Drew version \d+ of "kinds"\.$/);
}

/** A server of the test's own, which notes each path that it is asked for. */
async function watchedServer() {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    if (url.endsWith(".json")) response.end(JSON.stringify(BAR_CHART.data.values));
    else response.writeHead(200, { "content-type": "image/png" }).end(Buffer.from(PIXEL, "base64"));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { asked, base: `http://127.0.0.1:${server.address().port}` };
}

test("nothing in a view reaches the network without a click, and HTML has no extension API", async () => {
  const { asked, base } = await watchedServer();
  const panel = await openViews(kit.browser);
  const svg = `<svg viewBox="0 0 200 40" onload="fetch('${base}/load')"><style>@import "${base}/css"; rect { fill: url(${base}/fill) }</style>
    <image href="${base}/svg-image"/><script>fetch("${base}/script")</script><a href="${base}/link"><text y="20">Linked</text></a></svg>`;
  const html = `<img src="${base}/html-image"><script>fetch("${base}/fetch").then(() => "open", () => "blocked")
    .then((net) => document.body.append("net " + net + ", api " + typeof globalThis.chrome?.runtime))</script>`;
  const pictures = {
    data: { values: [{ at: `${base}/mark` }] },
    mark: { type: "image", width: 9, height: 9 },
    encoding: { url: { field: "at" }, href: { field: "at" } },
  };
  await show([
    { kind: "html", id: "html", content: html },
    { kind: "svg", id: "svg", label: "Art", content: svg },
    {
      kind: "diagram",
      id: "flow",
      label: "Flow",
      content: `flowchart LR\nA["Start <img src='${base}/label'>"] --> Finish\nclick Finish "${base}/click"`,
    },
    { kind: "diagram", id: "shape", label: "Shape", content: `flowchart LR\nA@{ img: "${base}/shape" }` },
    {
      kind: "diagram",
      id: "dot",
      label: "Graph",
      language: "dot",
      content: `digraph { stylesheet="${base}/sheet"; Node1 [URL="${base}/url", image="${base}/dot.png"]; Node1 -> Two }`,
    },
    { kind: "chart", id: "marks", label: "Marks", spec: pictures },
    { kind: "markdown", id: "md", content: `**Bold** ![Logo](${base}/markdown)` },
    { kind: "image", id: "image", src: `${base}/photo.png`, alt: "Photo" },
    { kind: "chart", id: "remote", label: "Remote", spec: { ...BAR_CHART, data: { url: `${base}/data.json` } } },
  ]);
  await panel.frame("html").frameLocator("iframe").getByText("net blocked, api undefined").waitFor();
  await panel.frame("Art").getByText("Linked").click();
  await panel.frame("Flow").getByText("Finish").click();
  await panel.frame("Graph").locator("text", { hasText: "Node1" }).click();
  expect(String((await panel.download("Export Graph as SVG")).bytes)).not.toContain(base);
  await panel.sees("This can't be drawn.");
  await panel.frame("Marks").locator("svg").waitFor({ state: "attached" });
  await panel.page.getByRole("link", { name: /Logo/ }).waitFor();
  const drawer = panel.page.frames().find((frame) => frame.url().endsWith("drawing.html"));
  expect(await drawer.evaluate("[typeof chrome?.runtime, origin]")).toEqual(["undefined", "null"]);
  expect(String((await panel.download("Export Art as SVG")).bytes)).not.toMatch(/<script|onload|href|@import|url\(/);

  // A click in the same frame as a scroll can land in the picture that was there before.
  await panel.button("Load image").press("Enter");
  await panel.page.getByRole("img", { name: "Photo" }).waitFor();
  await panel.button("Load chart data").press("Enter");
  await panel.frame("Remote").locator('[aria-label="region: North; double: 56"]').waitFor();
  await kit.hub.call("update_view", { scene_id: "kinds", patches: [{ id: "image", src: `${base}/other.png` }] });
  await panel.button("Load image").waitFor();
  expect(asked).toEqual(["/photo.png", "/data.json"]);
});

test("drawings nest in containers, export as SVG and PNG, and say why they fail", async () => {
  const panel = await openViews(kit.browser);
  const diagram = (content) => ({ kind: "diagram", id: "plan", label: "Plan", content });
  const folded = {
    kind: "collapsible",
    id: "more",
    label: "More",
    children: [diagram("sequenceDiagram\nHub->>Page: call")],
  };
  const chart = { kind: "chart", id: "chart", label: "Sales", spec: JSON.stringify(BAR_CHART) };
  await show([
    { kind: "tabs", id: "tabs", children: [chart, { kind: "group", id: "rest", label: "Rest", children: [folded] }] },
  ]);

  expect(String((await panel.download("Export Sales as SVG")).bytes)).toMatch(/^<svg.*xmlns=.*South/s);
  const png = await panel.download("Export Sales as PNG");
  expect([png.name, png.bytes.toString("latin1", 1, 4), png.bytes.readUInt32BE(16) > 400]).toEqual([
    "Sales.png",
    "PNG",
    true,
  ]);
  const patch = (one) => kit.hub.call("update_view", { scene_id: "kinds", patches: [one] });
  await patch({ id: "chart", spec: { data: { values: [] } } });
  await panel.sees(/This can't be drawn\. Invalid specification/);
  const { events } = (await kit.hub.call("wait_for_input", { scene_id: "kinds" })).structuredContent;
  expect(events).toMatchObject([{ type: "error", id: "chart", message: expect.stringContaining("Invalid spec") }]);

  await panel.page.getByRole("tab", { name: "Rest" }).click();
  await panel.button("More").click();
  await panel.frame("Plan").getByText("call", { exact: true }).waitFor();
  expect((await panel.download("Export Plan as PNG")).bytes.toString("latin1", 1, 4)).toBe("PNG");
  await patch(diagram("flowchart LR\nA --> "));
  await panel.sees(/This can't be drawn\. Parse error/);
  // One of each family that the build treats differently: another layout, another parser, left out.
  for (const [source, word] of [
    ["mindmap\n  Root\n    Twig", "Twig"],
    ["stateDiagram-v2\n[*] --> Idle", "Idle"],
    ['pie\n"Tea": 3', "Tea"],
  ]) {
    await patch(diagram(source));
    await panel.frame("Plan").locator("#stage").getByText(word).waitFor();
  }
  await patch(diagram("architecture-beta\nservice db(database)[Store]"));
  await panel.sees("Tabwire leaves out architecture");
  await patch({ ...diagram("digraph { a -> }"), language: "dot" });
  await panel.sees(/This can't be drawn\. syntax error in line 1/);
});

test("a table of 10,000 rows holds one page, and filters, sorts, opens a row and downloads", async () => {
  const panel = await openViews(kit.browser);
  const rows = Array.from({ length: 10_000 }, (_, n) => ({ n, name: `Item ${n}`, note: n === 9876 ? "=1+1" : "Café" }));
  const result = await kit.hub.call("show_table", { scene_id: "stock", rows });
  expect(result.text.length).toBeLessThan(100);
  await panel.sees("10,000 rows");
  const names = () => panel.page.locator("tbody td:nth-child(3)").allTextContents();
  expect(await names()).toHaveLength(25);
  await panel.button("Next page").click();
  expect((await names())[0]).toBe("Item 25");

  await panel.field("Filter rows").pressSequentially("cafe 987");
  await panel.sees("19 of 10,000 rows");
  await panel.field("Filter rows").fill("987");
  await panel.button("n").dblclick();
  await expect.poll(async () => (await names()).slice(0, 2)).toEqual(["Item 9987", "Item 9879"]);
  await panel.button("Details of row 9877").click();
  await panel.page.getByRole("definition").getByText("=1+1").waitFor();
  const lines = String((await panel.download("Download CSV")).bytes).split("\r\n");
  expect([lines.length, lines[5]]).toEqual([22, `9876,"Item 9876","'=1+1"`]);
  expect(await panel.body.evaluate((box) => box.scrollWidth <= box.clientWidth)).toBe(true);
});

test("a client is told of columns and fields that no row has", async () => {
  const rows = [{ name: "Teapot" }];
  const table = (columns) => kit.hub.call("show_table", { scene_id: "blank", rows, columns });
  expect(await table(["Name"])).toMatchObject({ isError: true, text: expect.stringContaining('keys are ["name"]') });
  expect((await table(["name", "Price"])).text).toContain('"table" shows nothing for ["Price"]');
  const patches = [{ append: [{ kind: "chart", id: "c", spec: { ...BAR_CHART, transform: undefined } }] }];
  const { text } = await kit.hub.call("update_view", { scene_id: "blank", patches });
  expect(text).toContain(`"c" shows nothing for ["double"]: its rows' keys are ["region","sales"].`);
});

test("a page tool's list of records is shown as a table", async () => {
  const orders = '() => ({ total: 2, orders: [{ item: "Teapot", price: 40 }, { item: "Bowl", price: 9 }] })';
  const { origin } = await kit.visit(registers(tool("orders", orders, 'outputSchema: { type: "object" }')));
  await kit.hub.tool(origin, "orders");
  const panel = await openViews(kit.browser, "sidepanel.html#tools");
  await panel.page.getByTitle("orders", { exact: true }).click();
  await panel.button("Run").click();
  await panel.button("price").click();
  const table = panel.page.getByRole("table", { name: "orders" });
  expect(await table.locator("tbody tr").allTextContents()).toEqual(["Bowl9", "Teapot40"]);
  await panel.sees("total:");
  await panel.page.getByRole("tab", { name: "Text" }).click();
  await panel.sees('{"total":2,');
});
