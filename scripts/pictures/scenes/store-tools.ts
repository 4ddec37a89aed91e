import { test } from "vitest";
import { openStage } from "../stage";

test("the tools of three open sites", async () => {
  const { panel, shoot } = await openStage("booking", "shop", "notes");
  await panel.page.getByRole("tab", { name: "Tools" }).click();
  await panel.page.getByText("Search products").first().waitFor();
  await shoot("store/pictures/5-tools.png");
});
