import { readFileSync } from "node:fs";
import { afterAll, beforeEach, expect, test } from "vitest";
import { addGrant, setBlocked } from "../../../lib/data/policy/edits";
import { siteGrant } from "../../../lib/shared/policy/permissions";
import { extensionUrl, sharedBrowser } from "../support";
import { allowed, setPermissions } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { openBackup, SHOP, serveFixtureWorld, storedFixture } from "../support/backup";
import { dumpProfile, loadProfile } from "../support/profile";

const world = await serveFixtureWorld();
const kit = sharedBrowser({ args: world.args });
afterAll(world.close);
beforeEach(() => kit.hub.page.evaluate("chrome.storage.local.clear()"));

const stored = async (key) => (await dumpProfile(kit.hub.page)).storage[key]?.data;
const store = (key, data, version = 1) =>
  kit.hub.page.evaluate((rows) => chrome.storage.local.set(rows), { [key]: { version, data } });

test("no piece of a key reaches a backup or a chat's export, not even from a title that 0.1.0 cut", async () => {
  const key = "sk-Zq7Lm2_Xv9Rt4Bn6Kd1Wp8Hs3Jy5Fc0Ga7Ue2Oi9Tb4Nx6Mv";
  const dump = storedFixture("0.1.0-profile");
  Object.values(dump.storage.apiKeys.data)[0].key = key;
  const { heads, messages } = dump.databases.chats.tables;
  for (const { value } of heads.rows) value.data.title = `Is this key OK ${key.slice(0, 45)}…`;
  for (const { value } of messages.rows) if (value.data.kind === "user") value.data.text = `Is this key OK ${key}?`;
  await loadProfile(kit.hub.page, dump);

  const ui = await openBackup(kit.browser);
  const files = [await ui.export()];
  const panel = await kit.browser.open(extensionUrl("sidepanel.html#chat"));
  await panel.getByRole("button", { name: "Saved chats" }).click();
  for (const name of ["Export as Markdown", "Export as JSON"]) {
    await panel.getByRole("button", { name: "Actions" }).first().click();
    const [file] = await Promise.all([panel.waitForEvent("download"), panel.getByRole("button", { name }).click()]);
    files.push(file.suggestedFilename() + readFileSync(await file.path(), "utf8"));
  }
  for (const file of files) {
    expect(file.match(/Zq7Lm2|Kd1Wp8|Nx6Mv/g)).toBeNull();
    expect(file).toContain("Is this key OK REMOVED");
  }
  await ui.choose(files[0]);
  await ui.sees("There is nothing to add from it.");
});

test("a server keeps its draft across sections, and its imported permissions once its address is whole", async () => {
  const origin = "mcp+http://mcp.localhost/zap";
  await store("servers", [{ name: "zap", url: "http://mcp.localhost/mcp?key=abc", enabled: true }], 2);
  await setPermissions(kit.hub.page, addGrant(siteGrant("chat", origin)));
  const ui = await openBackup(kit.browser);
  const file = await ui.export();
  await kit.hub.page.evaluate("chrome.storage.local.clear()");
  await ui.import(file);
  await ui.field("Select all").check();
  await ui.press("Confirm selected");
  await ui.sees("Confirmed");
  async function saveWith(url) {
    await ui.field("URL").fill(url);
    const isWarned = await ui.page.getByText("are forgotten").isVisible();
    await ui.press("Save");
    await ui.page.getByRole("button", { name: "Edit zap" }).waitFor();
    return { isWarned, grants: (await stored("permissions")).grants.length };
  }
  await ui.go("Servers");
  await ui.press("Edit zap");
  expect.soft(await saveWith("http://mcp.localhost/mcp?key=abc")).toEqual({ isWarned: false, grants: 1 });
  await ui.press("Edit zap");
  expect(await saveWith("http://mcp.localhost/mcp?key=other")).toEqual({ isWarned: true, grants: 0 });

  await ui.press("Add a server");
  await ui.field("Token").fill("half-typed");
  await ui.go("General");
  await ui.page.getByLabel("Time limit").waitFor();
  await ui.go("Servers");
  expect(await ui.field("Token").inputValue()).toBe("half-typed");
  await ui.press("Cancel");
  await ui.press("Add a server");
  expect(await ui.field("Token").inputValue()).toBe("");
});

test("a grant that would do nothing is refused or marked, and a blocked host names its twin", async () => {
  const [agent, far] = ["desktop:Agent", "https://far.example"];
  const rule = allowed(agent, { name: "Agent", sites: ["https://near.example"] });
  await setPermissions(kit.hub.page, rule, addGrant(siteGrant(agent, far)), setBlocked("https://bank.example", true));
  await kit.browser.open(SHOP);
  const ui = await openBackup(kit.browser);
  await ui.go("Permissions");
  await ui.go("Grants");
  await ui.field("Site").fill("bank.example");
  await ui.press("Allow");
  await ui.sees("You have blocked bank.example");
  await ui.sees("This does nothing for now. far.example isn't among the sites");
  await ui.field("Who").selectOption(agent);
  await ui.field("Site").fill("other.example");
  await ui.press("Allow");
  await ui.sees("other.example isn't among the sites");
  await ui.field("Client").selectOption(agent);
  await ui.field("Tool").selectOption(`${SHOP} order`);
  await ui.sees("shop.localhost isn't among the sites");
  expect(await ui.page.getByRole("button", { name: "Grant", exact: true }).isDisabled()).toBe(true);
  expect(await accessibilityFaults(ui.page)).toEqual([]);
  await ui.field("Site").fill("near.example");
  await ui.press("Allow");
  await expect
    .poll(async () => (await stored("permissions")).grants.map(({ origin }) => origin))
    .toEqual([far, "https://near.example"]);

  await ui.go("Sites");
  await ui.field("Block a site").fill("www.news.example");
  await ui.press("Block");
  await ui.press("Block it too: news.example");
  await ui.press("Block it too: www.bank.example");
  await expect.poll(async () => (await stored("permissions")).blockedSites).toHaveLength(4);
  await expect.poll(() => ui.page.getByText("isn't blocked").count()).toBe(0);
});

test("a double click deletes or restores one script, and a script's draft outlasts another section", async () => {
  const names = ["One", "Two", "Three"];
  const codeOf = (name) => `// ==UserScript==\n// @name ${name}\n// @match https://a.example/*\n// ==/UserScript==\n`;
  await store(
    "user-scripts",
    names.map((id) => ({ id, code: codeOf(id), enabled: false })),
  );
  const ids = async () => (await stored("user-scripts")).map(({ id }) => id).sort();
  const ui = await openBackup(kit.browser);
  const button = (name) => ui.page.getByRole("button", { name, exact: true });
  await ui.go("Scripts");
  await ui.press("New script");
  await ui.page.locator(".cm-content").fill("// Half a thought");
  await ui.go("General");
  await ui.page.getByLabel("Time limit").waitFor();
  await ui.go("Scripts");
  await ui.sees("// Half a thought");
  await ui.press("Close");
  await ui.press("Discard changes");

  await ui.press("Delete One");
  await button("Undo").dblclick();
  await button("Delete One").first().waitFor();
  expect.soft(await ids()).toEqual(names.toSorted());

  // At a person's pace the list has moved by the second click, which lands on another row's button.
  async function secondClickOn(name) {
    await button(name).first().hover();
    await ui.page.mouse.down({ clickCount: 2 });
    await ui.page.mouse.up({ clickCount: 2 });
  }
  await ui.press("Delete Two");
  await button("Undo").waitFor();
  await secondClickOn("Delete Three");
  await ui.press("Undo");
  await button("Delete Two").waitFor();
  await secondClickOn("Delete Three");
  await ui.press("Delete One");
  await ui.sees("Deleted One.");
  expect(await ids()).toEqual(["Three", "Two"]);
});
