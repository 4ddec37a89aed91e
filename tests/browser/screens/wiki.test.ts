import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { codeOf, connect, sharedBrowser } from "../support";
import { answer, openPanel } from "../support/approvals";
import { openPackages } from "../support/packages";
import { allowUserScripts } from "../support/scripts";
import { realSidePanel } from "../support/side-panel";
import { NO_WIKI, serveWiki, WIKI_USER } from "../support/wiki";

if (NO_WIKI) console.warn(`Skipped the tests on a real wiki, which ${NO_WIKI}`);

describe.skipIf(NO_WIKI)("on a real MediaWiki", () => {
  const kit = sharedBrowser({ args: ["--remote-debugging-port=0"] });
  afterAll(() => kit.wiki?.close());
  beforeAll(async () => {
    [kit.wiki] = await Promise.all([serveWiki(), allowUserScripts(kit.browser)]);
    const options = await openPackages(kit.browser);
    await options.press("Wikipedia and other wikis");
    await options.addSite(kit.wiki.urlOf("Main_Page"));
    await options.accept();
    const page = await kit.browser.open(kit.wiki.urlOf("Special:UserLogin"));
    await page.getByLabel("Username").fill(WIKI_USER.name);
    await page.getByLabel("Password").fill(WIKI_USER.password);
    await page.getByRole("button", { name: "Log in" }).click();
    await page.getByRole("link", { name: "Log out" }).waitFor({ state: "attached" });
    await page.close();
  }, 120_000);

  async function call(name, args, client = kit.hub) {
    const result = await client.call(await client.tool(kit.wiki.origin, name), args);
    return result.isError ? result : JSON.parse(result.text);
  }

  test("the package searches, reads, lists the history, and edits once that is allowed", async () => {
    const { wiki } = kit;
    const title = "Café & lighthouse";
    await wiki.put(title, "The tower is white.\n== Keepers ==\nThere were $1 two.");
    await kit.browser.open(wiki.urlOf("Main_Page"));
    const panel = await openPanel(kit.browser);
    const chat = await connect(kit.browser, { portName: "mcp-chat" });
    for (const query of ["tower", "lighthouse"])
      expect((await call("search_wiki", { query }, chat)).results).toMatchObject([{ title }]);
    const { revision, text } = await call("read_article", { title, section: 1 }, chat);
    expect(text).toBe("== Keepers ==\nThere were $1 two.");

    const change = { title, find: "white", text: "red $& 日本語", summary: "Repainted" };
    const [refused, question] = await Promise.all([call("edit_article", change, chat), answer(panel, "Deny")]);
    expect([codeOf(refused), question.includes("Allow on this site")]).toEqual(["denied", false]);
    expect((await wiki.latest(title)).content).toContain("white");
    await Promise.all([call("edit_article", change, chat), answer(panel, "Allow once")]);
    const saved = { user: WIKI_USER.name, comment: "Repainted" };
    const content = "The tower is red $& 日本語.\n== Keepers ==\nThere were $1 two.";
    expect(await wiki.latest(title)).toMatchObject({ ...saved, content });
    const newest = await call("list_revisions", { title, limit: 1 });
    expect(newest.revisions).toMatchObject([saved]);
    expect((await call("list_revisions", { title, from: newest.next })).revisions).toMatchObject([{ revision }]);

    for (const [args, cause] of [
      [{ find: "white" }, "occurs 0 times"],
      [{ find: "tower", text: "tower" }, "already reads like that"],
      [{ mode: "replace", revision }, "The page has changed"],
      [{ mode: "create" }, "articleexists"],
      [{ mode: "append", title: "No such page" }, "missingtitle"],
    ])
      expect((await call("edit_article", { title, text: "Lost", summary: "", ...args })).text).toContain(cause);
    expect((await wiki.latest(title)).content).toBe(content);
  });

  test("a long page comes in parts, and can be created, added to and replaced", async () => {
    await kit.browser.open(kit.wiki.urlOf("Main_Page"));
    const edit = (mode, text, more = {}) => call("edit_article", { title: "Long", summary: mode, mode, text, ...more });
    await edit("create", "word ".repeat(5000).trim());
    const { revision } = await edit("append", "== End ==\nLast");
    const start = await call("read_article", { title: "Long" });
    expect(start).toMatchObject({ revision, sections: ["1: End"] });
    const rest = await call("read_article", { title: "Long", offset: start.nextOffset });
    expect(start.text + rest.text).toBe((await kit.wiki.latest("Long")).content);
    await edit("replace", "Short", { revision });
    expect((await kit.wiki.latest("Long")).content).toBe("Short");
  });

  test("it runs at Wikipedia's addresses too, and makes no edit there while nobody is signed in", async () => {
    const wikipedia = "https://en.wikipedia.org";
    const page = await kit.browser.open("about:blank");
    // The local wiki answers in its place, without the cookies of the local sign-in.
    await page.route(`${wikipedia}/**`, async (route) => {
      const local = await fetch(route.request().url().replace(wikipedia, kit.wiki.origin));
      await route.fulfill({ contentType: local.headers.get("content-type"), body: await local.text() });
    });
    await page.goto(`${wikipedia}/index.php?title=Main_Page`);
    const use = async (name, args) => (await kit.hub.call(await kit.hub.tool(wikipedia, name), args)).text;
    expect(await use("read_article", { title: "Main Page" })).toContain("MediaWiki has been installed");
    const edit = { title: "Main Page", mode: "append", text: "Hello", summary: "" };
    expect(await use("edit_article", edit)).toContain("Nobody is signed in");
  });

  test("an edit that is recorded once becomes a tool, which edits as the person after one approval", async () => {
    const { wiki } = kit;
    await wiki.put("Hours", "Open at ten.");
    const panel = await realSidePanel(kit.browser);
    const press = (name) => panel.getByRole("button", { name, exact: true }).click();
    const page = await kit.browser.open(wiki.urlOf("Hours"));
    await page.bringToFront();
    await panel.getByRole("tab", { name: "Recipes" }).click();
    await press("Record a recipe");
    await panel.getByRole("button", { name: "Stop recording" }).waitFor();
    await page.getByRole("link", { name: "Edit", exact: true }).click();
    await page.getByLabel("Wikitext source editor").fill("Open at nine.");
    await page.getByLabel("Summary:").fill("Earlier");
    await page.getByRole("button", { name: "Save changes" }).click();
    await page.getByRole("paragraph").getByText("Open at nine.").waitFor();
    await press("Stop recording");
    await panel.getByLabel("Name", { exact: true }).fill("set_hours");
    await panel.getByLabel("Description", { exact: true }).fill("Sets the opening hours");
    await press("Save");
    await panel.getByRole("region", { name: "Recipe", exact: true }).waitFor({ state: "detached" });
    await page.close();

    const chat = await connect(kit.browser, { portName: "mcp-chat" });
    const input = { wikitext_source_editor: "Open at {{formatnum:8}}.\n\nCafé & 日本語", summary: "Earlier still" };
    const [result] = await Promise.all([chat.call("recipe_set_hours", input), answer(panel, "Allow once")]);
    expect(result.text).toContain("Open at 8.");
    expect(await wiki.latest("Hours")).toMatchObject({
      user: WIKI_USER.name,
      content: input.wikitext_source_editor,
      comment: input.summary,
    });
  });
});
