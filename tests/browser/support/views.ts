import { readFileSync } from "node:fs";
import { extensionUrl } from "./browser";

export const BAR_CHART = {
  mark: "bar",
  data: {
    values: [
      { region: "North", sales: 28 },
      { region: "South", sales: 55 },
    ],
  },
  transform: [{ calculate: "datum.sales * 2", as: "double" }],
  encoding: { x: { field: "region", type: "nominal" }, y: { field: "double", type: "quantitative" } },
};

/** Ways to act on the views that `page` shows. */
export function viewsIn(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  return {
    page,
    button,
    body: page.getByRole("region", { name: "View", exact: true }),
    field: (label) => page.getByLabel(label, { exact: true }),
    /** Opens the view's versions, tags and other controls, unless they are open. */
    async more() {
      if ((await button("More for this view").getAttribute("aria-expanded")) === "false")
        await button("More for this view").click();
    },
    sees: (text) => page.getByText(text).first().waitFor(),
    frame: (title) => page.frameLocator(`iframe[title="${title}"]`),
    /** Presses a button, and gives the file that it saves. */
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
  };
}

/** A narrow side panel on its Views screen, where a new view opens by itself. */
export async function openViews(browser, address = "sidepanel.html#views") {
  const page = await browser.open(extensionUrl(address));
  await page.setViewportSize({ width: 320, height: 900 });
  await page.getByRole("tablist", { name: "Screens" }).waitFor();
  return viewsIn(page);
}

/** `page` is any of Tabwire's own. */
export const deleteViews = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.deleteDatabase("views").onsuccess = () => resolve(new BroadcastChannel("views").postMessage(null));
      }),
  );
