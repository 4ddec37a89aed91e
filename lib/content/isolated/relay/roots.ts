/**
 * The document and all its shadow roots. In a content script that includes the closed ones.
 * Asking for those is slow, so `isQuick` asks only custom elements, as a snapshot does.
 */
export function allRoots(top: Document = document, isQuick = false): (Document | ShadowRoot)[] {
  const extension = (globalThis as Partial<typeof globalThis>).chrome;
  // A script that has outlived its extension would throw.
  const dom = extension?.runtime?.id ? extension.dom : undefined;
  const roots: (Document | ShadowRoot)[] = [top];
  for (const root of roots)
    for (const element of root.querySelectorAll("*")) {
      const mayBeClosed = !isQuick || String(element.localName).includes("-");
      const shadow =
        element.shadowRoot ??
        (mayBeClosed && "accessKey" in element && dom?.openOrClosedShadowRoot(element as HTMLElement));
      // A form's control named "shadowRoot" takes that member's place.
      if (shadow && "host" in shadow) roots.push(shadow);
    }
  return roots;
}
