import { readFileSync } from "node:fs";
import { extensionUrl } from "./browser";
import { said, serveMcp } from "./mcp-server";
import { serveModel } from "./model-server";
import { registers, serveSites, tool } from "./site";

export const storedFixture = (name) => JSON.parse(readFileSync(`tests/fixtures/stored/${name}.json`, "utf8"));

export const SHOP = "http://shop.localhost";
export const NOTES = "http://notes.localhost";
export const BANK = "http://bank.localhost";
export const PLAIN = "http://plain.localhost";
export const OFFICE = "http://office.localhost";
export const SERVER_TOKEN = "mock-token-0123456789";

const OFFICE_PAGE = `<!doctype html><meta charset="utf-8"><title>Office</title>
  <table><caption>Guests</caption><tr><th>Code<th>Name<tr><td>007<td>Zoë<tr><td>008<td>花子</table>
  <form><label>Name <input></label><button>Add</button></form><p role="alert"></p><p role="status"></p>
  <script>onsubmit = (event) => {
    event.preventDefault();
    const isBad = /\\d/.test(event.target[0].value);
    document.querySelectorAll("p")[isBad ? 0 : 1].textContent = isBad ? "A name can't have digits." : "The guest was added.";
  }</script>`;

/** The sites and servers that the fixtures name. `args` lets Chromium find them at addresses that have no port. */
export async function serveFixtureWorld(moreRules = []) {
  const [sites, model] = [await serveSites(), await serveModel()];
  const mcp = await serveMcp((server) => server.registerTool("forecast", {}, () => said("Rain")), {
    token: SERVER_TOKEN,
  });
  const takes = (name) => `inputSchema: { type: "object", properties: { ${name}: { type: "string" } } }`;
  const order = tool("order", "({ item }) => 'Ordered ' + item", takes("item"));
  const wipe = tool("wipe", undefined, "annotations: { destructiveHint: true }");
  sites.site("shop").put("/", `<title>Shop</title>${registers(order, wipe)}`);
  sites.site("notes").put("/", registers(tool("wishes", "() => 'A teapot'", "annotations: { readOnlyHint: true }")));
  sites.site("bank").put("/", registers(tool("pay")));
  sites.site("plain").put("/", "<p>No tools</p>");
  sites.site("office").put("/", OFFICE_PAGE);
  const rules = [
    ...moreRules,
    `MAP model.localhost ${new URL(model.origin).host}`,
    `MAP mcp.localhost ${new URL(mcp.site).host}`,
    `MAP *.localhost 127.0.0.1:${sites.port}`,
    "MAP * ~NOTFOUND",
  ];
  const close = () => Promise.all([sites.close(), model.close(), mcp.stop()]);
  return { model, mcp, close, args: [`--host-resolver-rules=${rules.join(", ")}`] };
}

/** Drives the options, from the Backup section. */
export async function openBackup(browser) {
  const page = await browser.open(extensionUrl("options.html#backup"));
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const preview = page.getByRole("region", { name: "What the backup holds" });
  const sees = (text) => page.locator("main").getByText(text).first().waitFor();

  /** `content` is bytes, text, or a value to save as JSON. */
  async function choose(content) {
    const isRaw = Buffer.isBuffer(content) || typeof content === "string";
    const buffer = Buffer.from(isRaw ? content : JSON.stringify(content, null, 2));
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Choose a backup")]);
    await chooser.setFiles({ name: "backup.json", mimeType: "application/json", buffer });
  }

  return {
    page,
    press,
    sees,
    choose,
    preview,
    waiting: page.getByRole("region", { name: "Waiting for you" }),
    field: (label) => page.getByLabel(label, { exact: true }),
    go: (section) => page.getByRole("link", { name: section, exact: true }).click(),
    async import(content) {
      await choose(content);
      await press("Import");
      await page.getByText("Imported", { exact: true }).waitFor();
    },
    async export() {
      const [file] = await Promise.all([page.waitForEvent("download"), press("Export a backup")]);
      return readFileSync(await file.path(), "utf8");
    },
  };
}
