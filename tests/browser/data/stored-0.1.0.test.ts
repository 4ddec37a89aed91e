// What release 0.1.0 stored and exported. A later release passes this by migrating, never by changing the fixtures.
import { readFileSync } from "node:fs";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { connect, extensionUrl, launch, removeFolder, temporaryFolder } from "../support";
import { approvalIn } from "../support/approvals";
import {
  BANK,
  NOTES,
  openBackup,
  PLAIN,
  SERVER_TOKEN,
  SHOP,
  serveFixtureWorld,
  storedFixture,
} from "../support/backup";
import { callTo, chatIn } from "../support/chat";
import { openInspector } from "../support/inspector";
import { API_KEY } from "../support/model-server";
import { isOnDisk, loadProfile } from "../support/profile";
import { allowUserScripts } from "../support/scripts";
import { openViews } from "../support/views";

const world = await serveFixtureWorld();
afterAll(world.close);

async function expectOptions({ page, go, sees, field, press }) {
  await go("General");
  expect(await page.getByLabel("Time limit").inputValue()).toBe("45");
  await go("Models");
  await sees("In use: claude-sonnet-4-5 (Anthropic)");
  await field("Provider").selectOption("ollama");
  expect(await field("Model").inputValue()).toBe("llama3.2");
  await go("Roles");
  await sees(`${NOTES}, order`);
  await press("Edit 買い物 helper");
  expect(await field("System prompt").inputValue()).toBe("Compare prices first.");
  await go("Prompts");
  await sees("Say {{word}} in French");
  await go("Scripts");
  expect([await field("Enabled: Plain tools").isChecked(), await field("Enabled: Broken").isChecked()]).toEqual([
    true,
    false,
  ]);
  await go("Permissions");
  await sees("Fully trusted");
  await sees("Denied");
  await sees("Test agent");
  await go("Grants");
  await sees(`order on ${SHOP}`);
  await sees(`From ${NOTES} to ${SHOP}`);
  await go("Backup");
  await sees(`wipe on ${SHOP}`);
  expect(await page.getByRole("alert").count()).toBe(0);
}

async function expectTools(browser, hub) {
  for (const site of [SHOP, NOTES, BANK, PLAIN]) await browser.open(site);
  expect((await hub.call(await hub.tool(PLAIN, "greet"))).text).toBe("greet ran");
  expect((await hub.call(await hub.tool("mcp+http://mcp.localhost/weather", "forecast"))).text).toBe("Rain");
  await Promise.all([hub.tool(BANK, "pay"), hub.tool(SHOP, "order"), hub.tool(NOTES, "wishes")]);
  const inspector = await openInspector(browser);
  await inspector.choose("order");
  await inspector.button("Saved arguments").click();
  await inspector.view.getByTitle("Load these arguments").click();
  expect(await inspector.field("item").inputValue()).toBe("茶碗");
  await inspector.show("Evaluate");
  await inspector.sees("Orders a mug");
}

async function expectChats(browser) {
  const chat = chatIn(await browser.open(extensionUrl("sidepanel.html#chat")));
  async function open(title, ...texts) {
    await chat.button("Saved chats").click();
    await chat.page.getByRole("article", { name: title }).getByText(title).click();
    for (const text of texts) await chat.sees(text);
  }
  world.model.script([(request) => ({ calls: [callTo(request, "order", { item: "saucers" })] }), "Saucers too."]);
  await open("Tell a story", "Once upon a", "Interrupted");
  await open("Fail please", "Out of credit");
  await open("Order my wish", "I ordered a teapot 🍵", "budget.txt");
  expect(world.model.requests).toEqual([]);

  // The grant and the cleared pair of sites let this run unasked.
  await chat.say("And saucers");
  await chat.sees("Saucers too.");
  const [{ turns, tools }, { results }] = world.model.requests;
  for (const text of ["Budget: 30 €", "A teapot", "Ordered teapot", "Ordered cups"])
    expect(JSON.stringify(turns)).toContain(text);
  expect(turns[0].images).toBeTruthy();
  expect(results[0].text).toContain("Ordered saucers");
  expect(tools.filter(({ name }) => name.includes("bank"))).toEqual([]);

  world.model.script((request) => ({ calls: [callTo(request, "wipe")] }));
  await chat.say("Wipe it");
  await approvalIn(chat.page).waitFor();
  expect([world.model.refusals, chat.page.errors]).toEqual([[], []]);
  await chat.page.close();
}

async function expectViews(browser, hub) {
  const views = await openViews(browser);
  const [back, orders] = [views.button("All views"), views.page.getByRole("button", { name: /^Orders/ })];
  await back.or(orders).first().waitFor();
  // A view that was never seen opens by itself.
  if (await orders.isVisible()) await orders.click();
  await views.page.getByRole("cell", { name: "Teapot" }).waitFor();
  await back.click();
  await views.page.getByRole("button", { name: /^Sales/ }).click();
  await views.frame("By region").locator('[aria-label="region: South; double: 110"]').waitFor();
  expect(await views.field("Note").inputValue()).toBe("Check the south");
  await views.more();
  await views.field("Version").selectOption("1");
  await views.sees("First quarter");
  const { structuredContent } = await hub.call("wait_for_input", { scene_id: "sales", timeout: 0 });
  expect(structuredContent.values).toEqual({ note: "Check the south" });
  return structuredContent.events.map(({ type }) => type);
}

test("the profile of 0.1.0 opens whole", async () => {
  const profile = temporaryFolder();
  let browser = await launch({ profile, args: world.args });
  onTestFinished(() => browser.close().then(() => removeFolder(profile)));
  await allowUserScripts(browser);
  await loadProfile(await browser.open(extensionUrl("manifest.json")), storedFixture("0.1.0-profile"));
  // Otherwise the draft rests on a write that Chrome makes as it shuts down.
  await expect.poll(() => isOnDisk(profile, "An unsent thought"), { timeout: 30_000 }).toBe(true);
  await browser.close();
  browser = await launch({ profile, args: world.args });

  const options = await openBackup(browser);
  await options.go("Remembered sites");
  await options.sees(NOTES);
  await options.go("Activity");
  await options.sees("show_table");
  await options.go("Scripts");
  await options.sees("No such button");
  await expectOptions(options);
  const hub = await connect(browser);
  await expectTools(browser, hub);
  expect(await expectViews(browser, hub)).toEqual(["change", "click"]);
  const panel = chatIn(await browser.open(extensionUrl("sidepanel.html#chat")));
  expect(await panel.box.inputValue()).toBe("An unsent thought");
  await panel.page.close();
  await expectChats(browser);
});

test("the backup of 0.1.0 imports whole, and nothing in it acts before it is confirmed", async () => {
  const browser = await launch({ args: world.args });
  onTestFinished(browser.close);
  await allowUserScripts(browser);
  const hub = await connect(browser);
  world.model.script("Hello.");
  world.mcp.requests.length = 0;
  const first = await openBackup(browser);
  await first.import(readFileSync("tests/fixtures/stored/0.1.0-backup.json"));
  await first.page.close();
  await browser.stopWorker();

  const tabs = [await browser.open(PLAIN), await browser.open(BANK), await browser.open(SHOP)];
  await hub.tool(BANK, "pay");
  const order = await hub.tool(SHOP, "order");
  const chat = chatIn(await browser.open(extensionUrl("sidepanel.html")));
  await chat.say("Anyone there?");
  await chat.sees("No model is set up.");
  const asChat = await connect(browser, { portName: "mcp-chat" });
  expect(await asChat.names(BANK)).toEqual([]);
  const ordering = asChat.call(order, {}, { id: "order" });
  await chat.page.bringToFront();
  await approvalIn(chat.page).waitFor();
  await asChat.cancel("order");
  await ordering;
  expect([await hub.names(PLAIN), world.mcp.requests, world.model.requests]).toEqual([[], [], []]);
  for (const page of [...tabs, chat.page]) await page.close();

  const options = await openBackup(browser);
  const { page, waiting, field, press, go, sees } = options;
  await field("Select all").check();
  await waiting.getByLabel("wipe on").uncheck();
  await press("Confirm selected");
  await sees("Confirmed 8 items.");
  await go("Models");
  await field("API key").fill(API_KEY);
  world.model.script({ calls: [{ name: "ping" }] });
  await press("Connect");
  await sees("Saved. The chat");
  await go("Servers");
  await press("Edit weather");
  await field("Token").fill(SERVER_TOKEN);
  await press("Save");
  await page.getByText("Connected", { exact: true }).waitFor();

  await expectOptions(options);
  await expectTools(browser, hub);
  expect(await expectViews(browser, hub)).toEqual([]);
  await expectChats(browser);
});
