import axe from "axe-core";

/** What axe finds on a page, in the light and the dark theme. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const faults = [];
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => {
      // A colour in mid-transition would be measured as it is.
      for (const animation of document.getAnimations()) if (animation instanceof CSSTransition) animation.finish();
      return window.axe.run();
    });
    for (const { id, nodes } of violations) faults.push(...nodes.map(({ html }) => `${colorScheme} ${id}: ${html}`));
  }
  return faults;
}
