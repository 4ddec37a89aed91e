import { expect, test } from "vitest";
import { answer, approvalIn } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { chatKit } from "../support/chat";
import { findBook, library, storedRecipes } from "../support/recipes";

const kit = chatKit();
const step = (tool, args) => ({ tool, arguments: args });
const stored = async (name) => (await storedRecipes(kit.hub.page)).find((recipe) => recipe.name === name);
const tabsOf = (site) =>
  kit.hub.page.evaluate(async (origin) => (await chrome.tabs.query({ url: `${origin}/*` })).length, site.origin);

async function recipesScreen() {
  const panel = await kit.panel();
  await panel.page.getByRole("tab", { name: "Recipes" }).click();
  return panel;
}

const importFile = ({ page }, recipe) =>
  page
    .getByRole("tabpanel", { name: "Recipes" })
    .locator("input[type=file]")
    .setInputFiles({ name: "a.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(recipe)) });

test("a run takes a form, and goes on from a lost element that the person chose, without repeating a step", async () => {
  const site = kit.site();
  const url = site.put(
    "/",
    `<label>Day <input type="date" id="day"></label><label>Room <select id="room"><option>Red<option>Blue</select></label>
    <button onclick="this.dataset.n++" data-n="0" id="seat">Add a seat</button><button>Check it now</button>
    <button onclick="out.value = [day.value, room.value, seat.dataset.n].join(' ')">Reserve</button>
    <label>Booking <input id="out"></label>`,
  );
  const properties = {
    day: { type: "string", format: "date", title: "予約日" },
    room_name: { type: "string", enum: ["Red", "Blue"] },
  };
  const steps = [
    step("open_page", { url }),
    step("fill", { ref: '"Day"', value: "{{input.day}}" }),
    step("fill", { ref: 'combobox "Room"', value: "{{input.room_name}}" }),
    step("click", { ref: 'button "Add a seat"' }),
    step("click", { ref: 'button "Check it today"' }),
    step("click", { ref: 'button "Submit"' }),
    step("read_text", { ref: 'textbox "Booking"' }),
  ];
  const inputSchema = { type: "object", properties, required: ["day", "room_name"] };
  await kit.hub.call("save_recipe", { name: "book", title: "Book a room", inputSchema, steps });
  const { page, button } = await recipesScreen();
  const row = page.getByRole("article", { name: "Book a room" });
  await row.getByRole("button", { name: "Run" }).click();
  await row.getByLabel("予約日").fill("2027-03-04");
  await row.getByLabel("room name").selectOption("Blue");
  const opened = kit.browser.context.waitForEvent("page");
  await row.getByRole("button", { name: "Run", exact: true }).click();
  const tab = await opened;

  await row.getByText("The likeliest is “Check it now”").waitFor();
  expect((await stored("book")).steps).toEqual(steps);
  expect(await accessibilityFaults(page)).toEqual([]);
  await button("Use it and go on").click();
  await row.getByText("Stopped at step 6").waitFor();
  await button("Point at it").click();
  await expect
    .poll(async () => {
      await tab.getByText("Reserve").click({ force: true });
      return row.innerText();
    })
    .toContain("You pointed at “Reserve”");
  await button("Use it and go on").click();
  await row.getByText("Done. It read “2027-03-04 Blue 1”.").waitFor();
  expect((await stored("book")).steps.slice(4, 6).map((one) => one.arguments)).toEqual([
    { ref: 'button "Check it now"' },
    { ref: 'button "Reserve"' },
  ]);
  expect(await row.getByRole("listitem").count()).toBe(3);
  await button("Show 4 earlier steps").click();
  expect(await row.getByRole("listitem").count()).toBe(7);
  expect(await row.innerText()).not.toMatch(/recipe_|combobox|textbox|\d{6}/);

  await kit.browser.open(kit.site().put("/", "Elsewhere")).then((other) => other.bringToFront());
  await page.getByText("Your recipes").waitFor();
  await button(/^Book a room/).click();
  await expect.poll(() => tabsOf(site)).toBe(0);

  const again = await kit.browser.open(url);
  await again.bringToFront();
  await page.getByText("On this site").waitFor();
  await button(/^Book a room/).click();
  await button("Edit").click();
  await button("Change step 4").click();
  await button("Add after it").click();
  await button("Record more from here").click();
  await button("Stop recording").waitFor();
  await again.getByText("Add a seat").click();
  await page.getByText("Click “Add a seat”").waitFor();
  await button("Stop recording").click();
  await button("Save").click();
  await expect.poll(async () => (await stored("book")).steps).toHaveLength(8);
  expect((await stored("book")).steps.slice(3, 5)).toEqual([steps[3], steps[3]]);
});

test("the editor changes steps in plain words, asks before it loses anything, and outlasts the panel", async () => {
  const site = kit.site();
  const recipe = findBook(library(site), [step("fill", { ref: 'textbox "Password"', value: "hunter2" })]);
  await kit.hub.call("save_recipe", findBook(library(site)));
  const first = await recipesScreen();
  await importFile(first, { ...recipe, steps: [{ tool: 5 }] });
  await first.page.getByText(/not a recipe.*Step 1 can't run there/).waitFor();
  await importFile(first, recipe);
  await first.button("Change step 3").click();
  await first.page.getByRole("listitem").nth(2).getByRole("button", { name: "Make it a parameter" }).click();
  await first.page.getByLabel("Parameter of step 3").fill("Button");
  await first.page.getByLabel(/^Optional/).check();
  await first.button("Move up").click();
  await first.button("Add after it").click();
  await first.button("Wait for text").click();
  const session = () => kit.hub.page.evaluate(async () => JSON.stringify(await chrome.storage.session.get()));
  await expect.poll(session).toContain("wait_for");
  expect(await session()).not.toContain("hunter2");
  expect(await accessibilityFaults(first.page)).toEqual([]);
  await first.page.close();

  const { page, button } = await kit.panel();
  await page.getByText("never stored with an unsaved recipe").waitFor();
  await button("Remove step 6").click();
  await button("Cancel").click();
  await button("Keep editing").click();
  await button("Save").click();
  await button("Replace it").click();
  await page.getByText(/^Step 3 needs a text/).waitFor();
  await page.getByLabel("Value of step 3").fill("Title");
  await button("See the JSON").click();
  const json = page.getByLabel("The recipe as JSON");
  await json.fill((await json.inputValue()).replace("Searches", "Combs"));
  await button("Use this JSON").click();
  await button("Save").click();
  await button("Keep both").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText("本を探す");
  await button("Save").click();
  await page.getByRole("article", { name: "本を探す" }).waitFor();
  expect((await stored("find_book")).steps).toHaveLength(4);
  expect((await storedRecipes(kit.hub.page)).at(-1)).toMatchObject({
    description: "Combs the library",
    inputSchema: { required: ["button", "title"] },
    steps: [
      recipe.steps[0],
      { ...step("click", { ref: 'button "{{input.button}}"' }), optional: true },
      step("wait_for", { text: "Title" }),
      recipe.steps[1],
      recipe.steps[3],
    ],
  });
  await expect.poll(session).not.toContain("recipe-draft");
});

test("in the chat, a recipe waits for a sign-in, and goes on once from the element that the person chose", async () => {
  await kit.use("openai");
  const site = kit.site();
  await kit.hub.call("save_recipe", { ...findBook(library(site)), name: "look_up" });
  library(site, `<label>Name <input></label><label>Password <input type="password"></label><button>Log in</button>`);
  const chat = await kit.panel();
  await chat.pick("/recipe_look", "Look up");
  await chat.page.getByRole("textbox", { name: "title" }).fill("Dune");
  await chat.button("Run").click();
  await approvalIn(chat.page).waitFor();
  library(
    site,
    `<label>Title <input name="title"></label><button>Search books</button><button>Search books by ISBN</button>`,
  );
  expect(await answer(chat.page, "Continue")).toContain("Sign in, then Continue");
  await chat.button("Use it and go on").click();
  await chat.sees("Found Dune");
  expect((await stored("look_up")).steps[2].arguments).toEqual({ ref: 'button "Search books"' });
});
