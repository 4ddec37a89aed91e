import { beforeAll, beforeEach, expect, test } from "vitest";
import { setBlocked } from "../../../lib/data/policy/edits";
import { codeOf, connect, registers, sharedBrowser, tool } from "../support";
import { answer, approvalIn, openPanel, setPermissions, trusted } from "../support/approvals";
import { agreeToRemembering } from "../support/profile";
import { findBook, library, storedRecipes } from "../support/recipes";

const kit = sharedBrowser();
beforeAll(async () => {
  kit.client = await connect(kit.browser, { portName: "mcp-chat" });
});
beforeEach(async () => {
  await kit.hub.page.evaluate("chrome.storage.local.clear()");
  await kit.client.startAfresh();
});

const save = async (recipe) => expect((await kit.hub.call("save_recipe", recipe)).text).toContain('"saved"');
const namesOf = async (client) => (await client.tools()).map(({ name }) => name);

test("one approval runs a recipe across two sites, opens the closed one, and lapses when it changes", async () => {
  await agreeToRemembering(kit.hub.page);
  const notes = kit.site();
  const page = await kit.browser.open(notes.put("/app", registers(tool("create_note", "(note) => ({ note })"))));
  await kit.hub.tool(notes.origin, "create_note");
  await expect.poll(() => kit.hub.page.evaluate("chrome.storage.local.get('remembered')")).toHaveProperty("remembered");
  await page.close();
  const site = kit.site();
  const note = { origin: notes.origin, tool: "create_note", arguments: { body: "{{steps.4}}" } };
  const recipe = findBook(library(site), [note]);
  await save(recipe);
  const panel = await openPanel(kit.browser);

  const running = kit.client.call("recipe_find_book", { title: "{{steps.1}} & Dune" });
  const shown = await answer(panel, "Always allow");
  for (const part of [site.host, notes.host, "Search", "& Dune", "create_note"]) expect(shown).toContain(part);
  expect(JSON.parse((await running).text).note.body).toContain("Found {{steps.1}} & Dune");
  expect((await kit.client.call("recipe_find_book", { title: "Emma" })).text).toContain("Found Emma");

  await save({ ...recipe, description: "Changed" });
  const again = kit.client.call("recipe_find_book", { title: "Emma" });
  await answer(panel, "Deny");
  expect(codeOf(await again)).toBe("denied");

  expect((await kit.client.call("find_tools", { query: "book" })).text).toContain("recipe_find_book");
  await setPermissions(kit.hub.page, setBlocked(notes.origin, true));
  await expect.poll(() => namesOf(kit.client)).not.toContain("recipe_find_book");
  expect((await kit.client.call("find_tools", { query: "book" })).text).not.toContain("recipe_find_book");
  expect(codeOf(await kit.client.call("recipe_find_book", { title: "Emma" }))).toBe("unknown_tool");
});

test("a recipe's first action finds what only a listener marks", async () => {
  const listens = `document.querySelector("span").addEventListener("click", () => document.body.append("Replied"))`;
  const url = kit.site().put("/", `<span>Reply</span><script>${listens}</script>`);
  const click = { tool: "click", arguments: { ref: 'clickable "Reply"' } };
  await save({ name: "reply", steps: [{ tool: "open_page", arguments: { url } }, click] });
  const panel = await openPanel(kit.browser);
  const running = kit.client.call("recipe_reply");
  await answer(panel, "Allow once");
  expect((await running).text).toContain("Replied");
});

test("a recipe outlives a new layout, and stops where its element is gone or has a twin", async () => {
  const site = kit.site();
  await save(findBook(library(site)));
  library(site, `<div class="new"><input type="submit" value="Search"></div><input name="q" aria-label="Title">`);
  expect((await kit.hub.call("recipe_find_book", { title: "Dune" })).text).toContain("Found Dune");

  library(site, `<label>Title <input name="title"></label><button>Search</button><button>Search</button>`);
  const result = await kit.hub.call("recipe_find_book", { title: "Emma" });
  expect(result._meta).toMatchObject({ "tabwire/error": "ambiguous_element", "tabwire/step": 3 });
  expect(result.text).toMatch(/step 3 of 4: Click the button "Search".*Several.*Steps 1 and 2 ran/s);

  library(site, `<label>Title <input name="title"></label><button>Search and buy</button>`);
  const gone = await kit.hub.call("recipe_find_book", { title: "Emma" });
  expect(gone.text).toMatch(/step 3 of 4.*No element matches button "Search".*Search and buy/s);
  expect(kit.browser.context.pages().filter((page) => page.url().includes("Emma"))).toEqual([]);
});

test("a destructive step, and a site that the approval didn't name, are asked about by themselves", async () => {
  const other = await kit.visit("<button>Go</button>");
  const wipe = tool("wipe", undefined, "annotations: { destructiveHint: true }");
  const { origin } = await kit.visit(`<a href="${other.origin}">Away</a>${registers(wipe)}`);
  const click = (ref) => ({ tool: "click", arguments: { ref } });
  const open = { tool: "open_page", arguments: { url: origin } };
  await save({ name: "wipe", steps: [open, { origin, tool: "wipe" }, click('link "Away"'), click('button "Go"')] });
  const panel = await openPanel(kit.browser);
  const running = kit.client.call("recipe_wipe");
  expect(await answer(panel, "Allow once")).not.toContain(other.site.host);
  expect(await answer(panel, "Allow once")).toContain("can't be undone");
  expect(await answer(panel, "Allow once")).toContain(`Leads to ${new URL(other.origin).host}`);
  expect(await answer(panel, "Deny")).toContain(`on ${new URL(other.origin).host}?`);
  expect((await running).text).toMatch(/stopped at step 4 of 4.*Steps 1 to 3 ran/s);
});

test("even a trusted client's save is shown, and a bad recipe is refused with its path", async () => {
  await setPermissions(kit.hub.page, trusted());
  const panel = await openPanel(kit.browser);
  const recipe = findBook(library(kit.site()));
  const bad = await kit.client.call("save_recipe", findBook("http://a.localhost/", [{ tool: "fill", arguments: {} }]));
  expect(bad.text).toContain("steps.4.arguments.ref");
  expect(codeOf(await kit.client.call("try_recipe", { recipe, input: { title: "a" } }))).toBe("unknown_tool");
  expect(await namesOf(kit.hub)).not.toContain("try_recipe");

  const saving = kit.client.call("save_recipe", recipe);
  expect(await answer(panel, "Allow once")).toMatch(/Save the recipe.*Title.*Search/s);
  await saving;
  expect(await storedRecipes(kit.hub.page)).toEqual([{ ...recipe, enabled: true }]);
  const definition = (await kit.hub.tools()).find(({ name }) => name === "save_recipe");
  expect(JSON.stringify(definition).length).toBeLessThan(700);
});

test("a step hands the tab to the person, and if the worker stops there the screen says which steps ran", async () => {
  const recipe = findBook(library(kit.site()));
  recipe.steps.splice(2, 0, { ask: "Type your password" });
  await save(recipe);
  const panel = await openPanel(kit.browser);
  const running = kit.hub.call("recipe_find_book", { title: "Dune" });
  expect(await answer(panel, "Continue")).toContain("Type your password");
  expect((await running).text).toContain("Found Dune");

  await panel.getByRole("searchbox").fill("recipe_find_book");
  await panel.getByTitle("recipe_find_book").click();
  await panel.getByRole("textbox", { name: "title" }).fill("Emma");
  await panel.getByRole("button", { name: "Run", exact: true }).click();
  await approvalIn(panel).waitFor();
  await kit.browser.stopWorker();
  await panel.getByText(/Steps 1 and 2 ran/).waitFor();
  expect(await panel.getByRole("region", { name: "Result" }).innerText()).toMatch(
    /3\. Hand the tab.*May have run\s+2 later steps didn't run/s,
  );
  await expect.poll(() => namesOf(kit.hub).catch(() => [])).toContain("recipe_find_book");
});

test("a recipe takes no row whose text only begins like its own", async () => {
  const rows = (...titles) => `<ul>${titles.map((title) => `<li>${title} <button>Borrow</button>`).join("")}</ul>`;
  const site = kit.site();
  const url = site.put("/", `${rows("Dune Messiah", "Emma, by Jane Austen")}`);
  const clicking = (args) => [
    { tool: "open_page", arguments: { url } },
    { tool: "click", arguments: args },
  ];
  await save({ ...findBook(url), steps: clicking({ ref: 'button "Borrow"', near: "{{input.title}}" }) });
  expect((await kit.hub.call("recipe_find_book", { title: "Emma" })).text).toContain("Clicked");
  expect(codeOf(await kit.hub.call("recipe_find_book", { title: "Dune" }))).toBe("element_not_found");
});

test("a site's tool runs in the recipe's own tab, even if another tab offers it sooner", async () => {
  const site = kit.site();
  const buy = `document.modelContext.registerTool({ name: "buy", description: "Buys", execute: () => location.pathname })`;
  await kit.browser.open(site.put("/other", `<script>${buy}</script>`));
  await kit.hub.tool(site.origin, "buy");
  const url = site.put(
    "/wanted",
    `<button>Show</button><script>onclick = () => setTimeout(() => ${buy}, 2000)</script>`,
  );
  const steps = [
    { tool: "open_page", arguments: { url } },
    { tool: "click", arguments: { ref: 'button "Show"' } },
    { origin: site.origin, tool: "buy" },
  ];
  await save({ name: "buy", steps });
  expect((await kit.hub.call("recipe_buy")).text).toBe("/wanted");
});

const step = (name, args) => ({ tool: name, arguments: args });

test("revoking full trust stops a recipe's steps, and Allow once outlasts a revoke", async () => {
  const url = kit.site().put("/", "<button>Add</button>");
  const add = step("click", { ref: 'button "Add"' });
  await save({ name: "add", steps: [step("open_page", { url }), add, { ask: "Look" }, add] });
  const panel = await openPanel(kit.browser);
  const once = kit.client.call("recipe_add");
  await answer(panel, "Allow once");
  await approvalIn(panel).getByText("Look").waitFor();
  await setPermissions(kit.hub.page, trusted());
  await setPermissions(kit.hub.page);
  await answer(panel, "Continue");
  expect((await once)._meta["tabwire/outcome"].status).toBe("done");

  await setPermissions(kit.hub.page, trusted());
  const running = kit.client.call("recipe_add");
  await approvalIn(panel).getByRole("button", { name: "Continue" }).waitFor();
  await setPermissions(kit.hub.page);
  expect((await running)._meta["tabwire/outcome"]).toMatchObject({
    status: "stopped",
    steps: [{ status: "done" }, { status: "done" }, { status: "not_run" }],
  });
});

test("by hand, a recipe types nothing on a site that it doesn't name, but can hand over the tab there", async () => {
  const [site, other] = [kit.site(), kit.site()];
  const signIn = other.put(
    "/",
    `<input aria-label="Note"><a href="${site.put("/in", '<input aria-label="Note">')}">In</a>`,
  );
  const open = step("open_page", { url: site.put("/", `<script>location = "${signIn}"</script>`) });
  const fill = step("fill", { ref: 'textbox "Note"', value: "x" });
  const signInPage = () => kit.browser.context.pages().findLast((page) => page.url() === signIn);
  await save({ name: "strays", steps: [open, fill] });
  expect((await kit.hub.call("recipe_strays")).text).toContain(
    `went to ${other.origin}, which the recipe doesn't name`,
  );
  expect(await signInPage().inputValue("input")).toBe("");

  await save({ name: "signs_in", steps: [open, { ask: "Sign in" }, fill] });
  const panel = await openPanel(kit.browser);
  const running = kit.hub.call("recipe_signs_in");
  await approvalIn(panel).waitFor();
  await signInPage().click("a");
  await answer(panel, "Continue");
  expect((await running)._meta["tabwire/outcome"].status).toBe("done");
});

test("a recipe's secret parameters are in no row of the log, and in no error", async () => {
  const url = kit
    .site()
    .put("/", `<input aria-label="Title"><input aria-label="Word" style="-webkit-text-security: disc">`);
  const properties = { title: {}, word: {}, apiKey: {}, phrase: { writeOnly: true } };
  await save({
    name: "enter",
    inputSchema: { type: "object", properties },
    steps: [
      step("open_page", { url: `${url}?a={{input.apiKey}}&b={{input.word}}` }),
      step("fill", { ref: 'textbox "Title"', value: "{{input.title}}" }),
      step("fill", { ref: 'textbox "Word"', value: "{{input.word}}" }),
      step("wait_for", { text: "{{input.phrase}}", timeout: 1 }),
    ],
  });
  const result = await kit.hub.call("recipe_enter", {
    title: "Middlemarch",
    word: "hush one",
    apiKey: "hush/two",
    phrase: 'hush "three"',
  });
  expect(result.text).toContain("stopped at step 4");
  expect(JSON.stringify([result.content, result._meta["tabwire/outcome"].steps])).not.toContain("hush");
  const log = () =>
    kit.hub.page.evaluate(async () => {
      const done = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const db = await done(indexedDB.open("activity"));
      const rows = await done(db.transaction("batches").objectStore("batches").getAll());
      db.close();
      return rows.flatMap(({ data }) => data);
    });
  const ended = async () => (await log()).find(({ address, ending }) => address === "recipe_enter" && ending);
  await expect.poll(ended).toMatchObject({ arguments: expect.stringContaining("Middlemarch") });
  expect(JSON.stringify(await log())).not.toContain("hush");
});
