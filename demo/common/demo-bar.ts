import { originOf, SITES } from "../sites";
import { element } from "./dom";
import { modelContext } from "./webmcp";

/** The strip above each site: links to the others, and what to try here. */
export function showDemoBar(suggestion: string): void {
  const links = SITES.map((site) => {
    const href = originOf(site, location.port);
    return element("a", { href, ariaCurrent: href === location.origin ? "page" : null }, site);
  });
  const hint = modelContext
    ? `Open Tabwire from the toolbar, then ${suggestion}.`
    : "This browser has no WebMCP. The site still works by hand.";
  document.body.prepend(
    element(
      "nav",
      { className: "demo-bar", ariaLabel: "Demo sites" },
      element("strong", {}, "Tabwire demo"),
      ...links,
      element("span", {}, hint),
    ),
  );
}
