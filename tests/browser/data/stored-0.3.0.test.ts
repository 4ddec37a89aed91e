// What release 0.3.0 added to the stored formats. A later release passes this by migrating, never by changing the fixtures.
import { afterAll, expect, onTestFinished, test } from "vitest";
import { connect, extensionUrl, launch, removeFolder, temporaryFolder } from "../support";
import { openBackup, serveFixtureWorld, storedFixture } from "../support/backup";
import { chatIn } from "../support/chat";
import { loadProfile } from "../support/profile";
import { viewsIn } from "../support/views";

const world = await serveFixtureWorld();
afterAll(world.close);

async function openPanel(browser) {
  const chat = chatIn(await browser.open(extensionUrl("sidepanel.html#chat")));
  return {
    ...chat,
    go: (name) => chat.page.getByRole("tab", { name }).click(),
    open: (name) => chat.page.getByRole("article", { name, exact: true }).getByRole("button").first().click(),
    shows: (text) => chat.page.getByText(text).filter({ visible: true }).first().waitFor(),
  };
}

async function expectStarAndArchive({ page, go, button }) {
  await go("Views");
  await button("All views").or(viewsIn(page).field("Search views")).first().waitFor();
  if (await button("All views").isVisible()) await button("All views").click();
  await button("Archived (1)").waitFor();
  await page.getByRole("button", { name: /Dinner/ }).click();
  await expect.poll(() => button("Star").getAttribute("aria-pressed")).toBe("true");
  expect(await viewsIn(page).body.getByLabel("Napkins").first().inputValue()).toBe("#336699");
}

test("the profile of 0.3.0 opens whole", async () => {
  const profile = temporaryFolder();
  let browser = await launch({ profile, args: world.args });
  onTestFinished(() => browser.close().then(() => removeFolder(profile)));
  await loadProfile(await browser.open(extensionUrl("manifest.json")), storedFixture("0.3.0-profile"));
  await browser.close();
  browser = await launch({ profile, args: world.args });

  const options = await openBackup(browser);
  await options.go("Notes");
  await options.sees("Dates here are day first.");
  const panel = await openPanel(browser);
  await panel.sees("The guests are saved.");
  const [file] = await Promise.all([
    panel.page.waitForEvent("download"),
    panel.log
      .getByRole("button", { name: /^Download/ })
      .first()
      .click(),
  ]);
  expect(file.suggestedFilename()).toMatch(/^Guests\./);
  await expectStarAndArchive(panel);

  await panel.go("Recipes");
  await panel.open("Schedule of List the guests");
  await panel.shows(/Every Friday at 3:07/);
  await panel.page.getByRole("region", { name: "History" }).getByText("Done").waitFor();
  await panel.button("Back to the list").click();
  await panel.open("Run of Add a guest");
  await panel.shows("1 done. Row 2 was refused: A name can't have digits.");
  const row = panel.page.getByRole("listitem", { name: "Row 2" });
  await expect.poll(() => row.getByRole("img").evaluate((picture) => picture.naturalWidth)).toBeGreaterThan(0);
  await row.getByRole("button", { name: "Correct it" }).click();
  await row.getByRole("textbox").fill("Artoo");
  await panel.button("Save and retry").click();
  await panel.shows("2 done.");
  expect((await (await connect(browser)).call("recipe_guests")).text).toContain("花子");
  expect(panel.page.errors).toEqual([]);
});

test("the backup of 0.3.0 imports whole, with its schedule switched off", async () => {
  const browser = await launch({ args: world.args });
  onTestFinished(browser.close);
  const options = await openBackup(browser);
  await options.import(storedFixture("0.3.0-backup"));
  await options.sees("Schedules: 1 new, switched off");
  await options.field("Select all").check();
  await options.press("Confirm selected");
  await options.sees("Confirmed");
  await options.go("Notes");
  await options.sees("Dates here are day first.");

  const panel = await openPanel(browser);
  await panel.button("Saved chats").click();
  await panel.page.getByRole("article", { name: "Save the guest list" }).getByText("Save the guest list").click();
  await panel.sees("The guests are saved.");
  await expectStarAndArchive(panel);
  await panel.go("Recipes");
  await panel.shows("Add a guest");
  await panel.open("Schedule of List the guests");
  await panel.shows(/Every Friday at 3:07/);
});
