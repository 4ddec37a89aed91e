import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tool } from "../support";
import { answer, setPermissions, trusted } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { callTo, chatKit, READ_ONLY } from "../support/chat";
import { findBook, library, recordingOn, storedRecipes } from "../support/recipes";

const kit = chatKit();

async function saveAs({ page, button }, name) {
  await page.getByLabel("Name", { exact: true }).fill(name);
  await page.getByLabel("Description", { exact: true }).fill("Does the chore");
  await button("Save").click();
  await page.getByRole("region", { name: "Recipe", exact: true }).waitFor({ state: "detached" });
  return (await storedRecipes(kit.hub.page)).at(-1);
}

const brief = ({ steps }) =>
  steps.map(({ ask, tool, arguments: args }) => ask ?? [tool, ...Object.values(args).sort()].join(" "));

const startRecording = (url) => recordingOn(kit, url);

// First, since attaching to the real side panel takes Playwright's downloads away.
test("an imported recipe is shown before it runs, exports again, and the chat offers to mend it", async () => {
  await kit.use("openai");
  const site = kit.site();
  const recipe = findBook(library(site));
  const chat = await kit.panel();
  const { page, button } = chat;
  await page.getByRole("tab", { name: "Recipes" }).click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Import a recipe").click()]);
  await chooser.setFiles({ name: "a.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(recipe)) });
  await page.getByText("Fill in “Title”").waitFor();
  expect(await storedRecipes(kit.hub.page)).toEqual([]);
  await button("Save").click();
  await button(/^find_book/).click();
  const [download] = await Promise.all([page.waitForEvent("download"), button("Export").click()]);
  expect(JSON.parse(readFileSync(await download.path(), "utf8"))).toEqual({
    format: "tabwire-recipe",
    version: 1,
    data: recipe,
  });

  library(site, `<label>Title <input></label><button>Search</button><button>Search</button>`);
  await page.getByRole("tab", { name: "Chat" }).click();
  await chat.pick("/recipe_find", "Find book");
  await page.getByRole("textbox", { name: "title" }).fill("Dune");
  await button("Run").click();
  await button("Mend it").click();
  await page.getByText("find_book.json").waitFor();
  const mended = { ...recipe, steps: recipe.steps.with(2, { tool: "press_key", arguments: { key: "Enter" } }) };
  kit.model.script([(request) => ({ calls: [callTo(request, "save_recipe", mended)] }), { text: "Mended" }]);
  await button("Send").click();
  const asked = await answer(page, "Allow once");
  expect(asked).toMatch(/Replace the recipe.*Step 3 was.*Search.*Step 3 becomes.*Enter.*Unchanged: 3 steps/s);
  expect(asked).not.toMatch(/Title|Searches the library/);
  await chat.sees("Mended");
  expect(await storedRecipes(kit.hub.page)).toEqual([{ ...mended, enabled: true }]);
});

test("a recording across pages becomes a tool with parameters, without what the page did itself", async () => {
  const site = kit.site();
  library(
    site,
    `<label>Title <input name="title"></label>
    <label>Shelf <select name="shelf"><option>Any<option>Fiction<option>Poetry</select></label>
    <fieldset><legend>Binding</legend>${["Cloth", "Paper"].map((it) => `<label><input type="radio" name="b" value="${it}">${it}</label>`).join("")}</fieldset>
    <label><input type="checkbox" name="new" value="New">Only new</label>
    <label>Own <input id="own"></label><label><input type="checkbox" id="box">Its own</label><button>Search</button>`,
  );
  const url = site.put("/start", `<ul><li>Maps <a href="/maps">Open</a><li>Books <a href="/">Open</a></ul>`);
  const { panel, page } = await startRecording(url);
  await page.getByRole("link").last().click();
  await page.getByLabel("Title").pressSequentially("Dune");
  await page.getByLabel("Shelf").press("ArrowDown");
  await page.getByText("Paper").click();
  await page.getByLabel("Only new").check();
  await page.evaluate(
    `own.focus(); document.execCommand("insertText", false, "forged"); box.click(); box.labels[0].click()`,
  );
  const other = await kit.browser.open(site.origin);
  await other.getByLabel("Title").fill("Elsewhere");
  await other.close();
  await page.getByRole("button").click();
  await page.getByText("Found Dune").waitFor();
  await panel.button("Stop recording").click();

  await panel.button("Use a fixed value").last().click();
  await panel.button("Try it").click();
  await panel.button("Run").click();
  await panel.page.getByText("Found Dune, Fiction, Paper, New").waitFor();
  expect(await accessibilityFaults(panel.page)).toEqual([]);
  expect(brief(await saveAs(panel, "Find a book"))).toEqual([
    `open_page ${url}`,
    'click Books link "Open"',
    'fill textbox "Title" {{input.title}}',
    'fill combobox "Shelf" {{input.shelf}}',
    'click radio "{{input.binding}}"',
    'fill checkbox "Only new" true',
    'click button "Search"',
    "read_page",
    "wait_for Found",
  ]);
  const result = await kit.hub.call("recipe_find_a_book", { title: "Emma", shelf: "Poetry", binding: "Cloth" });
  expect(result.text).toContain("Found Emma, Poetry, Cloth, New");
  expect(await kit.hub.page.evaluate("chrome.scripting.getRegisteredContentScripts({ ids: ['recorder'] })")).toEqual(
    [],
  );
});

test("passwords, codes and card numbers are left to the person, and a typed address is a step", async () => {
  const site = kit.site();
  const secrets = { Password: "hunter2", "Verification code": "481516", Number: "4242 4242 4242 4242" };
  const fields = `<label>Password <input type="password"></label><label>Verification code <input></label><label>Number <input></label>`;
  const url = library(site);
  const { panel, page } = await startRecording(url);
  await page.getByLabel("Title").fill("Dune");
  await page.getByLabel("Title").press("Enter");
  await page.getByText("Found Dune").waitFor();
  await page.goto(site.put("/pay", fields));
  for (const [label, text] of Object.entries(secrets)) await page.getByLabel(label).pressSequentially(text);
  await panel.page.getByText(/Last:.*Number.*leave/).waitFor();
  await panel.button("Stop recording").click();
  expect(brief(await saveAs(panel, "pay")).slice(1)).toEqual([
    'fill textbox "Title" {{input.title}}',
    'press_key Enter textbox "Title"',
    `navigate_page ${site.origin}/pay`,
    ...Object.keys(secrets).map((label) => `Fill in “${label}”, and leave the rest to the recipe.`),
    "read_page",
  ]);
});

test("a chat's answer is saved with names for references, and links for what a result gave", async () => {
  await kit.use("openai");
  await setPermissions(kit.hub.page, trusted());
  const shop = await kit.offer(
    tool("search", "({ title }) => ({ books: [{ id: title.length }] })", READ_ONLY),
    tool("stock", undefined, READ_ONLY),
    tool("order", "(order) => order"),
  );
  const chat = await kit.sidePanel();
  const rows = `<ul><li>Maps <button>Open</button><li>Books <button>Open</button></ul><label>Title <input></label>`;
  const { origin } = await kit.visit(rows);
  const refs = ({ results }) => [...results[0].text.matchAll(/ref=(\w+)/g)].map(([, ref]) => ref);
  const ownTool = (name, args) => (request) => ({ calls: [callTo(request, name, args)] });
  kit.model.script([
    { calls: [{ name: "take_snapshot", arguments: {} }] },
    (request) => ({
      calls: [
        { name: "click", arguments: { ref: refs(request)[1] } },
        { name: "fill", arguments: { ref: refs(request)[2], value: "Dune" } },
        { name: "click", arguments: { ref: "zzzz9" } },
      ],
    }),
    ownTool("stock"),
    ownTool("search", { title: "Dune" }),
    ownTool("order", { bookId: 4, wrap: "none" }),
    { text: "All done" },
  ]);
  await chat.say("Order Dune");
  await chat.sees("All done");
  await chat.log.getByText("Save as a recipe").click();
  await chat.button("Save").click();
  await chat.page.locator("[aria-invalid]:focus").waitFor();
  expect(brief(await saveAs(chat, "order"))).toEqual([
    `open_page ${origin}/`,
    'click Books button "Open"',
    'fill textbox "Title" {{input.title}}',
    "search {{input.title}}",
    "order none {{steps.4.books.0.id}}",
  ]);
  await shop.page.bringToFront();
  expect(JSON.parse((await kit.hub.call("recipe_order", { title: "Ulysses" })).text)).toEqual({
    bookId: 7,
    wrap: "none",
  });
});
