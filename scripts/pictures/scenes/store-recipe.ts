import { test } from "vitest";
import { openStage } from "../stage";

const SHEET = `Company,Email,City
Kelp Nets,orders@kelp.example,Bergen
Larch Crates,sales@larch.example,Porto
Alder Packaging,packaging@alder.example,Leeds
Marlin Freight,desk@marlin.example,Osaka
Nettle Linen,hello@nettle.example,Malmö`;

test("a supplier is added once, and then for each row of a sheet", async () => {
  const { panel, tabs, shoot } = await openStage("office");
  await panel.page.getByRole("tab", { name: "Recipes" }).click();
  await panel.button("Record a recipe").click();
  await panel.button("Stop recording").waitFor();
  const typed = { Company: "Juniper Rope", Email: "rope@juniper.example", City: "Leeds" };
  for (const [label, value] of Object.entries(typed))
    await tabs.office.getByLabel(label, { exact: true }).pressSequentially(value);
  await tabs.office.getByRole("button", { name: "Add supplier" }).click();
  await tabs.office.getByText("Supplier added").waitFor();
  await shoot("store/pictures/3-recipe.png");

  await panel.button("Stop recording").click();
  await panel.page.getByLabel("Name", { exact: true }).fill("Add a supplier");
  await panel.button("Save").click();
  await panel.page.getByRole("article", { name: "Add a supplier" }).getByRole("button").first().click();
  await panel.button("Run for each row").click();
  const file = { name: "suppliers.csv", mimeType: "text/csv", buffer: Buffer.from(SHEET) };
  await panel.page.getByRole("group", { name: "Rows" }).locator("[type=file]").setInputFiles(file);
  // Chrome's own question about notifications would cover the page.
  await panel.page.evaluate("chrome.permissions.request = async () => false");
  await panel.button("Run 5 rows").click();
  await panel.page.getByText("4 done. Row 3 was refused").first().waitFor({ timeout: 90_000 });
  await tabs.office.reload();
  await shoot("store/pictures/4-run.png");
});
