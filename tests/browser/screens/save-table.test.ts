import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { accessibilityFaults } from "../support/axe";
import { chatKit } from "../support/chat";
import { storedRecipes } from "../support/recipes";

const kit = chatKit();

test("a person points at a table and its button, downloads all the rows, and keeps that as a recipe", async () => {
  const site = kit.site();
  const page = (code, more = "") => `<h2>Log</h2><table>${"<tr><td>a<td>b".repeat(20)}</table>
    <h2>Orders</h2><table><tr><th>Code<th>Note<tr><td>${code}<td>=1+1</table>${more}`;
  site.put("/2", page("002"));
  const url = site.put("/", page("001", '<a href="/2">Onward</a>'));
  const { page: panel, button } = await kit.panel();
  const tab = await kit.browser.open(url);
  await panel.getByRole("tab", { name: "Recipes" }).click();
  await button("Save a table from this page").click();
  await panel.getByText("Read 20 rows.").waitFor();

  async function point(label, element) {
    await button(label).click();
    await tab.locator("tabwire-marks").first().waitFor({ state: "attached" });
    await element.click({ force: true });
  }
  await point("Point at the table", tab.getByText("001"));
  await panel.getByText("Read 1 row.").waitFor();
  await point("Point at its Next button", tab.getByText("Onward"));
  await panel.getByText("Read 2 rows.").waitFor();
  expect(await accessibilityFaults(panel)).toEqual([]);

  const [download] = await Promise.all([panel.waitForEvent("download"), button("Download CSV").click()]);
  expect(download.suggestedFilename()).toBe("Orders.csv");
  expect(readFileSync(await download.path(), "utf8")).toMatch(/Code"?,"?Note"?\r\n"?001"?,"?'=1\+1"?\r\n"?002/);

  await button("Save as a recipe").click();
  await panel.getByLabel("Name", { exact: true }).fill("Orders");
  await button("Save").click();
  await expect
    .poll(async () => (await storedRecipes(kit.hub.page))[0]?.steps)
    .toEqual([
      { tool: "open_page", arguments: { url } },
      { tool: "read_table", arguments: { ref: '"Orders"', next: 'link "Onward"', name: "Orders" } },
    ]);
});
