import { extensionUrl } from "./browser";

/** Drives the inspector in a page, or in the frame of a DevTools panel. */
export function inspectorIn(page) {
  const view = page.locator("main [role=tabpanel]:not([inert], [inert] *)").first();
  const rows = page.getByRole("treeitem");
  const row = (name) => rows.filter({ has: page.getByTitle(name, { exact: true }) });
  return {
    page,
    view,
    row,
    details: page.getByRole("region", { name: "Details" }),
    region: (name) => view.getByRole("region", { name, exact: true }),
    button: (name) => view.getByRole("button", { name, exact: true }),
    field: (label) => view.getByLabel(label, { exact: true }),
    sees: (text) => view.getByText(text).first().waitFor(),
    show: (name) => page.getByRole("tab", { name, exact: true }).click(),
    choose: (name) => row(name).click(),
    /** The tree's rows, indented by level. */
    outline: () =>
      rows.evaluateAll((all) => all.map((one) => " ".repeat(one.ariaLevel - 1) + one.querySelector("[title]").title)),
    /** The rows of the timeline or of the messages. */
    events: view.locator("details"),
  };
}

export const openInspector = async (browser, view = "") =>
  inspectorIn(await browser.open(extensionUrl(`inspector.html#${view}`)));
