import axe from "axe-core";

/** What axe finds on a page, in the light and the dark theme. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const faults = [];
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate((onlyColours) => {
      // A colour in mid-transition would be measured as it is.
      for (const animation of document.getAnimations()) if (animation instanceof CSSTransition) animation.finish();
      const runOnly = onlyColours ? ["color-contrast", "link-in-text-block"] : undefined;
      // Leaving out the details of what passes saves much of its time.
      return window.axe.run({ runOnly, resultTypes: ["violations"] }).then(({ violations }) => ({ violations }));
    }, colorScheme === "dark");
    for (const { id, nodes } of violations) faults.push(...nodes.map(({ html }) => `${colorScheme} ${id}: ${html}`));
  }
  return faults;
}
