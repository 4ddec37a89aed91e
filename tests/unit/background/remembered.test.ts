import { expect, test } from "vitest";
import { Catalog } from "../../../lib/background/hub/catalog";
import { rememberSites } from "../../../lib/background/remembered/record";
import { settings } from "../../../lib/data/storage/settings";
import { installChrome } from "../support/chrome";

installChrome();

test("switching Remember sites off drops a visit that isn't written yet", async () => {
  await settings.change((all) => ({ ...all, rememberSites: true }));
  const catalog = new Catalog();
  const remembered = rememberSites(catalog);
  const origin = "https://shop.test";
  const url = `${origin}/`;
  const source = { origin, tabUrl: url, place: { tabId: 1, frameId: 0, url }, nameFor: (name) => name };
  catalog.update(source, [{ kind: "tool", name: "search", definition: { name: "search" } }]);
  expect(await remembered()).toMatchObject([{ origin }]);

  for (const rememberSites of [false, true]) await settings.change((all) => ({ ...all, rememberSites }));
  expect(await remembered()).toEqual([]);
});
