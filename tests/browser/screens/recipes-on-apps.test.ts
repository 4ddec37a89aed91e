import { expect, onTestFinished, test } from "vitest";
import { chatKit } from "../support/chat";
import { NO_DOKUWIKI, serveDokuWiki } from "../support/dokuwiki";
import { recordingOn, storedRecipes } from "../support/recipes";

if (NO_DOKUWIKI) console.warn(`Skipped the recording on a real app, which ${NO_DOKUWIKI}`);

const kit = chatKit();

/** Records `act`, and saves it unedited. Gives the function that runs it with other values, in the order typed. */
async function record(url, act) {
  const { panel, page } = await recordingOn(kit, url);
  await act(page);
  await panel.button("Stop recording").click();
  await panel.page.getByLabel("Name", { exact: true }).fill("chore");
  await panel.button("Save").click();
  await expect.poll(() => storedRecipes(kit.hub.page)).toHaveLength(1);
  const [recipe] = await storedRecipes(kit.hub.page);
  return async (...values) => {
    const names = recipe.inputSchema.required;
    expect(names, JSON.stringify(recipe.steps)).toHaveLength(values.length);
    await expect.poll(async () => (await kit.hub.tools()).map(({ name }) => name)).toContain("recipe_chore");
    const result = await kit.hub.call("recipe_chore", Object.fromEntries(names.map((name, at) => [name, values[at]])));
    const { status, message } = result._meta["tabwire/outcome"];
    return status === "refused" ? `Refused: ${message}` : result.isError ? result.text : status;
  };
}

test("search and Borrow on the demo library borrows another title", async () => {
  const run = await record(kit.demo.origins.library, async (page) => {
    await page.getByRole("searchbox").pressSequentially("Persuasion");
    await page.getByRole("button", { name: "Search" }).click();
    await page.getByRole("button", { name: "Borrow Persuasion" }).click();
    await page.getByText("1 of 3 books borrowed").waitFor();
  });
  expect(await run("Moby-Dick")).toBe("done");
  const page = await kit.browser.open(kit.demo.origins.library);
  await expect.poll(() => page.locator("#loans .title").allInnerTexts()).toEqual(["Persuasion", "Moby-Dick"]);
});

test("a supplier added in the demo's back office is added for another, and refused a second time", async () => {
  const run = await record(kit.demo.origins.office, async (page) => {
    await page.getByLabel("Company").pressSequentially("Juniper Rope");
    await page.getByLabel("Email").pressSequentially("rope@juniper.example");
    await page.getByRole("button", { name: "Add supplier" }).click();
    await page.getByText("Supplier added").waitFor();
  });
  expect(await run("Kelp Nets", "nets@kelp.example")).toBe("done");
  expect(await run("Kelp Nets", "nets@kelp.example")).toMatch(/^Refused: .*already listed, as 00145/);
});

test.skipIf(NO_DOKUWIKI)(
  "on a real DokuWiki, a page is found by its name and gets a line, keeping its text",
  async () => {
    const pages = { start: "Welcome", kitchen: "The kettle is new.", garage: "The door sticks.\nMind the step." };
    const wiki = await serveDokuWiki(pages);
    onTestFinished(wiki.close);
    const run = await record(`${wiki.origin}/doku.php`, async (page) => {
      await page.locator("#qsearch__in").pressSequentially("kitchen");
      await page.keyboard.press("Enter");
      await page.locator(".search_quickresult").getByRole("link", { name: "kitchen" }).click();
      await page.getByRole("link", { name: "Edit this page" }).click();
      await page.waitForURL(/do=edit/);
      await page.locator("#wiki__text").click();
      await page.keyboard.press("ControlOrMeta+End");
      await page.keyboard.press("Enter");
      await page.keyboard.type("Mugs go on the left.");
      await page.getByRole("button", { name: "Save" }).click();
      await page.getByRole("link", { name: "Edit this page" }).waitFor();
    });
    expect(await run("garage", "Bicycles go at the back.")).toBe("done");
    expect(wiki.textOf("garage")).toBe(`${pages.garage}\nBicycles go at the back.`);
    expect(wiki.textOf("kitchen")).toBe(`${pages.kitchen}\nMugs go on the left.`);
  },
);
