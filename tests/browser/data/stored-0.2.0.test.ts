// What release 0.2.0 added to the stored formats. A later release passes this by migrating, never by changing the fixtures.
import { afterAll, expect, onTestFinished, test } from "vitest";
import { connect, extensionUrl, launch, removeFolder, temporaryFolder } from "../support";
import { NOTES, openBackup, PLAIN, SHOP, serveFixtureWorld, storedFixture } from "../support/backup";
import { chatIn } from "../support/chat";
import { said, serveMcp } from "../support/mcp-server";
import { loadProfile } from "../support/profile";
import { allowUserScripts } from "../support/scripts";
import { viewsIn } from "../support/views";

const PROFILE = storedFixture("0.2.0-profile");
const [{ access }] = PROFILE.storage.serverSignIns.data;

const mail = await serveMcp((server) => server.registerTool("send", {}, () => said("Sent")), { token: access.token });
const world = await serveFixtureWorld([`MAP mail.localhost ${new URL(mail.site).host}`]);
afterAll(() => Promise.all([world.close(), mail.stop()]));

/** The chat, with its PDF, its recipe's result and its view, whose button still reaches the shop. */
async function expectChat(chat) {
  for (const text of ["prices.pdf", "Sencha", "Your tea is on its way."]) await chat.sees(text);
  const go = chat.button("Go");
  await go.scrollIntoViewIfNeeded();
  await go.and(chat.page.locator("[aria-disabled=false]")).click();
  await chat.sees("Ordered matcha");
  await chat.page.getByRole("tab", { name: "Views" }).click();
  const [back, tag] = [chat.button("All views"), viewsIn(chat.page).field("Tag")];
  await back.or(tag).first().waitFor();
  if (await back.isVisible()) await back.click();
  await tag.selectOption("週報");
  await chat.page.getByRole("button", { name: /^Stock/ }).waitFor();
  expect(chat.page.errors).toEqual([]);
}

test("the profile of 0.2.0 opens whole", async () => {
  const profile = temporaryFolder();
  let browser = await launch({ profile, args: world.args });
  onTestFinished(() => browser.close().then(() => removeFolder(profile)));
  await allowUserScripts(browser);
  await loadProfile(await browser.open(extensionUrl("manifest.json")), PROFILE);
  await browser.close();
  browser = await launch({ profile, args: world.args });

  const options = await openBackup(browser);
  await options.sees(`wishes on ${NOTES}`);
  await options.go("Servers");
  await options.sees("chrome-extension://abcdefghijklmnop");
  const hub = await connect(browser);
  expect((await hub.call(await hub.tool("mcp+http://mail.localhost/mail", "send"))).text).toBe("Sent");
  await browser.open(SHOP);
  expect((await hub.tool(SHOP, "stock")).name).toContain("stock");
  expect((await hub.call("find_tools", { query: "recipe_visit" })).text).toContain("Prices are in €.");

  // Nobody answers an approval here, so these run only by the stored grants.
  const asChat = await connect(browser, { portName: "mcp-chat" });
  expect((await asChat.call("recipe_reorder", { item: "hojicha" })).text).toContain("Ordered hojicha");
  await browser.open(PLAIN);
  expect((await asChat.call(await hub.tool(PLAIN, "greet"))).text).toBe("greet ran");

  const chat = chatIn(await browser.open(extensionUrl("sidepanel.html#chat")));
  await expect.poll(() => chat.box.inputValue()).toBe("A second thought");
  await expectChat(chat);
});

test("the backup of 0.2.0 imports whole, with its recipes and packages switched off", async () => {
  const browser = await launch({ args: world.args });
  onTestFinished(browser.close);
  const options = await openBackup(browser);
  await options.import(storedFixture("0.2.0-backup"));
  await options.field("Select all").check();
  await options.press("Confirm selected");
  await options.sees("Confirmed");
  await options.go("Servers");
  for (const url of ["chrome-extension://abcdefghijklmnop", "http://mail.localhost/mcp"]) await options.sees(url);
  await options.go("Packages");
  await options.sees("shop-kit");
  await browser.open(SHOP);
  const hub = await connect(browser);
  await hub.tool(SHOP, "order");
  expect((await hub.tools()).filter(({ name }) => /^recipe_|_stock$/.test(name))).toEqual([]);

  const chat = chatIn(await browser.open(extensionUrl("sidepanel.html#tools")));
  await chat.page.getByRole("tab", { name: "Recipes" }).click();
  await chat.page.getByText("reorder").first().waitFor();
  await chat.page.getByRole("tab", { name: "Chat" }).click();
  await chat.button("Saved chats").click();
  await chat.page.getByRole("article", { name: "Reorder my tea" }).getByText("Reorder my tea").click();
  await expectChat(chat);
});
