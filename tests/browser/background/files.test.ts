import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { workingBrowser } from "../support/working";

const kit = workingBrowser();
const folder = mkdtempSync(join(tmpdir(), "tabwire-downloads-"));
beforeAll(() => kit.browser.cdp.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: folder }));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const headersFor = (name) => ({ "content-type": "text/csv", "content-disposition": `attachment; filename="${name}"` });
const attachment = (name, body) => (response) => response.writeHead(200, headersFor(name)).end(body);
const linksIn = ({ content }) => content.filter(({ type }) => type === "resource_link");
const FIELD = `<input type="file" aria-label="Sheet" onchange="files[0].text().then((text) => state[files[0].name] = text)">`;

async function filesIn(result) {
  const read = async ({ name, uri }) => {
    const [{ text, blob }] = (await kit.browser.rpc("resources/read", { uri })).contents;
    return [name, text ?? atob(blob)];
  };
  return Object.fromEntries(await Promise.all(linksIn(result).map(read)));
}

test("each kind of download becomes a file, and the person gets their copy", async () => {
  const { act, site } = await kit.open(`<script>
      function save(name, text) {
        const href = window.URL.createObjectURL(new Blob([text]));
        Object.assign(document.createElement("a"), { href, download: name }).click();
        window.URL.revokeObjectURL(href);
      }
    </script>
    <a href="/moved">Link</a> <a href="/picture" download="named.png">Named</a> <a href="/none" download="none.csv">Missing</a>
    <form method="post" action="/post"><button>Post</button><button formtarget="_blank">Post apart</button></form>
    <button onclick="save('blob.csv', 'blob')">Blob</button> <a href="data:text/plain,data" download="data.txt">Data</a>
    <button onclick="save('one.csv', '1'); save('two.csv', '2')">Both</button>
    <button onclick="window.open('/tab')">Tab</button> <a href="/huge">Huge</a> <a href="/broken">Broken</a> <a href="/cut">Cut</a>`);
  let posts = 0;
  site.put("/moved", "", { location: site.serve("/link", attachment("link.csv", "link")) });
  site.serve("/picture", (response) => response.writeHead(200, { "content-type": "image/png" }).end("\0png"));
  site.serve("/post", (response) => attachment("post.csv", `post ${++posts}`)(response));
  site.serve("/tab", attachment("tab.csv", "tab"));
  site.serve("/huge", attachment("huge.csv", Buffer.alloc(51 * 1024 * 1024)));
  site.serve("/broken", (response) =>
    response.writeHead(200, { ...headersFor("broken.csv"), "content-length": 99 }).write("a", () => response.destroy()),
  );
  site.serve("/cut", (response) =>
    response.writeHead(200, headersFor("cut.csv")).write("a,b", () => response.destroy()),
  );
  const expected = {
    Link: { "link.csv": "link" },
    Named: { "named.png": "\0png" },
    Post: { "post.csv": "post 1" },
    Blob: { "blob.csv": "blob" },
    Data: { "data.txt": "data" },
    Both: { "one.csv": "1", "two.csv": "2" },
    Tab: { "tab.csv": "tab" },
  };
  for (const [ref, files] of Object.entries(expected)) {
    const result = await act("click", { ref });
    expect(await filesIn(result), result.text).toEqual(files);
    await expect.poll(() => readdirSync(folder)).toEqual(expect.arrayContaining(Object.keys(files)));
    for (const [name, text] of Object.entries(files)) expect(readFileSync(join(folder, name), "utf8")).toBe(text);
  }
  const refusals = {
    Missing: "HTTP 404",
    "Post apart": "never sends a form twice",
    Huge: "50 MB",
    Broken: "broke off",
    Cut: "broke off",
  };
  for (const [ref, reason] of Object.entries(refusals)) {
    const result = await act("click", { ref });
    expect(result.text).toContain(reason);
    expect(linksIn(result)).toEqual([]);
  }
  expect(posts).toBe(2);
  await expect.poll(() => readdirSync(folder)).toContain("huge.csv");
  const url = `${site.origin}/link`;
  for (const result of [await act("navigate_page", { url }), await kit.call("open_page", { url })])
    expect(await filesIn(result), result.text).toEqual({ "link.csv": "link" });
  const unworked = await kit.open("");
  expect(await filesIn(await unworked.act("navigate_page", { url }))).toEqual({ "link.csv": "link" });
});

test("a slow download is told of by the tab's next reply", async () => {
  const { act, site } = await kit.open(`<a href="/slow" download="slow.csv">Slow</a>`);
  const asked = Promise.withResolvers();
  site.serve("/slow", (response) =>
    asked.resolve(response.writeHead(200, headersFor("slow.csv")).write("a,") && response),
  );
  expect((await act("click", { ref: "Slow" }))._meta["tabwire/outcome"].status).toBe("pending");
  (await asked.promise).end("b");
  await expect.poll(async () => filesIn(await act("take_snapshot"))).toEqual({ "slow.csv": "a,b" });
});

test("a file is its client's alone, and remembers its site in a later connection", async () => {
  const shop = await kit.open(`<a href="/orders">Export</a>`);
  shop.site.serve("/orders", attachment("orders.csv", "a,b\n1,2\n"));
  const books = await kit.open(FIELD);
  await kit.permit();
  const [clicked] = await Promise.all([shop.ask("click", { ref: "Export" }), kit.answer("once")]);
  const upload = { ref: "Sheet", name: "orders.csv" };
  expect((await books.act("upload_file", upload)).text).toContain('no file named "orders.csv"');
  expect(await kit.browser.rpc("resources/read", { uri: linksIn(clicked)[0].uri })).toBeUndefined();

  await kit.permit();
  const [, approval] = await Promise.all([books.ask("upload_file", upload), kit.answer("once")]);
  expect(approval.carries).toEqual([shop.site.origin]);
  expect(approval.act.file).toEqual({ name: "orders.csv", size: 8, origins: [shop.site.origin] });
  await expect.poll(() => books.read()).toEqual({ "orders.csv": "a,b\n1,2\n" });
});

test("a recipe's later step takes a download, and a table shows it", async () => {
  const [shop, books] = [kit.site(), kit.site()];
  shop.serve("/export", attachment("march.csv", "Code,Sum\n007,2\n"));
  const steps = [
    { tool: "open_page", arguments: { url: shop.put("/", `<a href="/export">Export</a>`) } },
    { tool: "click", arguments: { ref: 'link "Export"' } },
    {
      tool: "open_page",
      arguments: { url: books.put("/", FIELD.replace("state[files[0].name] = text", "this.after(text)")) },
    },
    { tool: "upload_file", arguments: { ref: 'file "Sheet"', name: "{{steps.2.file}}" } },
    { tool: "wait_for", arguments: { text: "007,2" } },
  ];
  const recipe = { name: "carry", description: "Carries the export", inputSchema: { type: "object" }, steps };
  const result = await kit.call("try_recipe", { recipe, input: {} });
  expect(result.isError, result.text).toBeFalsy();
  expect(await filesIn(result)).toEqual({ "march.csv": "Code,Sum\n007,2\n" });
  expect((await kit.call("show_table", { scene_id: "s", file: "march.csv" })).text).toContain("Drew");
  const picked = await kit.call("show_table", { scene_id: "s", file: "march.csv", columns: ["Total"] });
  expect(picked.text).toContain('["Code","Sum"]');
});

test("a file of the largest size is downloaded and uploaded whole", async () => {
  const size = 50 * 1024 * 1024;
  const { act, read, site } = await kit.open(
    `<a href="/all">All</a><input type="file" aria-label="Sheet" onchange="state.size = files[0].size">`,
  );
  site.serve("/all", attachment("all.csv", Buffer.alloc(size)));
  const steps = [
    { tool: "click", arguments: { ref: 'link "All"' } },
    { tool: "upload_file", arguments: { ref: "Sheet", name: "all.csv" } },
  ];
  const result = await act("run_steps", { steps });
  expect(await read(), result.text).toEqual({ size });
  expect(linksIn(result)).toMatchObject([{ name: "all.csv", size }]);
});
