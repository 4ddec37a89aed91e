import { expect, test } from "vitest";
import { installChrome } from "../support/chrome";

installChrome();
const { editPermissions, setBlocked } = await import("../../../lib/data/policy/edits");
const { permissions } = await import("../../../lib/data/policy/permissions");
const { menuItems } = await import("../../../lib/screens/chat/composer/menu");
const { saveServer } = await import("../../../lib/screens/servers/edits");

test("a blocked server stays blocked under a new name", async () => {
  const url = "https://notes.test/mcp";
  await editPermissions(setBlocked("mcp+https://notes.test/old", true));
  await saveServer({ name: "new", url, token: "" }, { name: "old", url, enabled: true });
  expect(permissions.get().value.blockedSites).toContain("mcp+https://notes.test/new");
});

test("the @ menu offers no tab and no resource of a blocked site", async () => {
  const origins = ["https://bank.test", "https://shop.test"];
  await permissions.load();
  await editPermissions(setBlocked(origins[0], true));
  const tabs = new Map(origins.map((origin, id) => [id, { id, url: `${origin}/`, title: `Tab of ${origin}` }]));
  const resources = origins.map((origin, tabId) => ({
    kind: "resource",
    key: origin,
    name: `File of ${origin}`,
    source: { origin, tabId, frameId: 0, url: `${origin}/` },
  }));
  expect(menuItems("@", resources, { tabs }, []).map(({ name }) => name)).toEqual([
    "Tab of https://shop.test",
    "File of https://shop.test",
  ]);
});
