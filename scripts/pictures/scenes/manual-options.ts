import { test } from "vitest";
import { extensionUrl } from "../../../tests/browser/support/browser";
import { openStage } from "../stage";

test("choosing a model, and making a backup", async () => {
  const { browser, panel, shoot } = await openStage("shop");
  await panel.page.evaluate("chrome.storage.local.remove('models')");
  const options = await browser.open(extensionUrl("options.html#models"));
  await options.getByLabel("Provider").selectOption("anthropic");
  await shoot("docs/pictures/models.png");
  await options.goto(extensionUrl("options.html#backup"));
  await options.getByRole("heading", { name: "Backup" }).first().waitFor();
  await shoot("docs/pictures/backup.png");
});
