import { expect, test } from "vitest";
import { answer } from "../../../tests/browser/support/approvals";
import { callTo } from "../../../tests/browser/support/chat";
import { startAnimation } from "../animation";
import { openStage } from "../stage";

const SHEET = `Company,Email,City
Kelp Nets,orders@kelp.example,Bergen
Larch Crates,sales@larch.example,Porto
Alder Packaging,packaging@alder.example,Leeds
Marlin Freight,desk@marlin.example,Osaka
Nettle Linen,hello@nettle.example,Malmö`;

async function fillCart({ model, panel, shoot }, film) {
  const note = { title: "Mugs", body: "2 × Morning mug: $48" };
  model.script([
    (request) => ({ calls: [callTo(request, "search_products", { query: "mug" })] }),
    (request) => ({
      text: "The Morning mug is $24. I'll add two.",
      calls: [callTo(request, "add_to_cart", { productId: "mug", quantity: 2 })],
    }),
    (request) => ({ calls: [callTo(request, "create_note", note)] }),
    "Two **Morning mugs** are in your cart for **$48**, and that is saved in your notes. Nothing is ordered yet.",
  ]);
  await panel.say("Put two mugs under $30 in my cart, and save the total in my notes.");
  await panel.page.locator("[aria-disabled=false]", { hasText: "Allow once" }).waitFor();
  await shoot("store/pictures/2-approval.png");
  film.add("The chat uses each site's own tools, and asks before it acts", 3);
  await answer(panel.page, "Allow once");
  await answer(panel.page, "Allow once");
  await panel.sees("Nothing is ordered yet.");
  await shoot("store/pictures/1-chat.png");
  film.add("One request, carried out across your tabs", 3);
}

async function recordSupplier({ panel, tabs, shoot }, film) {
  const caption = "Show a chore once, on any site";
  await tabs.office.bringToFront();
  await panel.page.getByRole("tab", { name: "Recipes" }).click();
  await panel.button("Record a recipe").click();
  await panel.button("Stop recording").waitFor();
  const typed = { Company: "Juniper Rope", Email: "rope@juniper.example", City: "Leeds" };
  for (const [label, value] of Object.entries(typed)) {
    await tabs.office.getByLabel(label, { exact: true }).pressSequentially(value);
    film.add(caption, 0.7);
  }
  await tabs.office.getByRole("button", { name: "Add supplier" }).click();
  await tabs.office.getByText("Supplier added").waitFor();
  await shoot("store/pictures/3-recipe.png");
  film.add(caption, 1.2);

  await panel.button("Stop recording").click();
  await panel.page.getByLabel("Name", { exact: true }).fill("Add a supplier");
  await shoot("docs/pictures/recipes.png");
  film.add("It becomes a recipe, which needs no model", 2.5);
  await panel.button("Save").click();
}

async function runSheet({ panel, tabs, shoot }, film) {
  await panel.page.getByRole("article", { name: "Add a supplier" }).getByRole("button").first().click();
  await panel.button("Run for each row").click();
  const file = { name: "suppliers.csv", mimeType: "text/csv", buffer: Buffer.from(SHEET) };
  await panel.page.getByRole("group", { name: "Rows" }).locator("[type=file]").setInputFiles(file);
  // Chrome's own question about notifications would cover the page.
  await panel.page.evaluate("chrome.permissions.request = async () => false");
  await panel.button("Run 5 rows").hover();
  film.add("Give it a spreadsheet, and walk away", 2.5);
  await panel.button("Run 5 rows").click();
  for (const company of ["Kelp Nets", "Larch Crates", "Marlin Freight"]) {
    await expect.poll(() => tabs.office.getByRole("cell", { name: company }).count()).toBe(1);
    film.add("Each row is entered once", 0.8);
  }
  await panel.page.getByText("4 done. Row 3 was refused").first().waitFor({ timeout: 90_000 });
  await shoot("store/pictures/4-run.png");
  film.add("You see which rows the site refused, in its own words", 4);
}

test("the README's tour, whose stills serve the manual and the store", async () => {
  const stage = await openStage("shop", "notes", "office");
  const film = startAnimation(stage.display);
  for (const part of [fillCart, recordSupplier, runSheet]) await part(stage, film);
  film.save("docs/pictures/tour.gif");
});
