import { test } from "vitest";
import { answer } from "../../../tests/browser/support/approvals";
import { extensionUrl } from "../../../tests/browser/support/browser";
import { callTo } from "../../../tests/browser/support/chat";
import { openStage } from "../stage";

const fill = (name, value) => ({ tool: "fill", arguments: { ref: `textbox "${name}"`, value } });
const STEPS = [
  fill("Company", "Juniper Freight"),
  fill("Email", "orders@juniper.example"),
  fill("City", "Porto"),
  { tool: "click", arguments: { ref: 'button "Add supplier"' } },
];

test("a table is saved by hand", async () => {
  const { panel, shoot } = await openStage("office");
  await panel.page.getByRole("tab", { name: "Recipes" }).click();
  await panel.button("Save a table from this page").click();
  await panel.button("Read all rows").click();
  await panel.page.getByText("Read 43 rows.").waitFor();
  await shoot("docs/pictures/files.png");
});

test("the chat adds a supplier, and the options show what it did", async () => {
  const { browser, model, panel, shoot } = await openStage("office");
  model.script([(request) => ({ calls: [callTo(request, "run_steps", { steps: STEPS })] }), "It is added."]);
  await panel.say("Add the supplier Juniper Freight, orders@juniper.example, in Porto");
  await panel.page.locator("[aria-disabled=false]", { hasText: "Allow once" }).waitFor();
  await shoot("docs/pictures/browsing.png");
  await answer(panel.page, "Allow once");
  await panel.sees("It is added.");
  const options = await browser.open(extensionUrl("options.html#activity"));
  await options.getByText("office.localhost").first().waitFor();
  await shoot("docs/pictures/security.png");
});
