import { expect, test } from "vitest";
import { codeOf, connect, registers, tool } from "../support";
import { answer, approvalIn, openPanel } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { browserWithClient, EXAMPLE_ID } from "../support/outside";

const kit = browserWithClient();
const cardOf = (options) => options.getByRole("region", { name: EXAMPLE_ID.slice(0, 8) });
const access = async () => (await kit.client.ask("listTools"))._meta["tabwire/access"];

test("revoking a client ends its waiting and its running calls at once", async () => {
  const { save, runs } = await kit.shop();
  const { page, origin } = await kit.visit(
    registers(
      tool(
        "slow",
        "(_, { signal }) => new Promise(() => { window.signal = signal })",
        "annotations: { readOnlyHint: true }",
      ),
    ),
  );
  const panel = await openPanel(kit.browser);
  const card = cardOf(await kit.options("clients"));
  await card.getByText("Not connected").waitFor();
  const calls = Promise.all([kit.client.call(await kit.client.tool(origin, "slow")), kit.client.call(save)]);
  await card.getByText("Connected", { exact: true }).waitFor();
  await approvalIn(panel).waitFor();
  await page.waitForFunction("window.signal");

  await card.getByRole("button", { name: "Revoke" }).click();
  expect((await calls).map(codeOf)).toEqual(["not_permitted", "not_permitted"]);
  await page.waitForFunction("signal.aborted");
  await approvalIn(panel).waitFor({ state: "detached" });
  expect([await access(), await kit.client.tools(), await runs()]).toEqual(["pending", [], []]);

  await card.getByRole("button", { name: "Allow" }).click();
  await expect.poll(access).toBe("granted");
  await card.getByRole("button", { name: "Block" }).click();
  await expect.poll(access).toBe("denied");
});

test("full trust skips both questions, on the client's own sites only", async () => {
  const [shop, other] = [await kit.shop(), await kit.shop()];
  const panel = await openPanel(kit.browser);
  const options = await kit.options("clients");
  const card = cardOf(options);
  await kit.client.call(other.look);
  const waiting = kit.client.call(shop.wipe, { all: true });
  await approvalIn(panel).waitFor();
  await card.getByLabel("Full trust").click();
  expect((await waiting).text).toBe("wipe ran");

  await card.getByLabel("Chosen sites").click();
  await card.getByLabel(new URL(shop.origin).host).click();
  await expect.poll(() => kit.client.names(shop.origin)).toEqual(["look", "save", "wipe"]);
  expect([await kit.client.names(other.origin), codeOf(await kit.client.call(other.wipe))]).toEqual([
    [],
    "unknown_tool",
  ]);
  expect(await accessibilityFaults(options)).toEqual([]);
});

test("the options list what was allowed, take it back, and can grant a destructive tool", async () => {
  const [shop, other] = [await kit.shop(), await kit.shop()];
  const panel = await openPanel(kit.browser);
  const options = await kit.options("grants");
  const asks = async (called, args, label) =>
    (await Promise.all([kit.client.call(called, args), answer(panel, label)]))[1];
  async function revoke(name) {
    const button = options.getByRole("button", { name: `Revoke ${name}` });
    await button.click();
    await button.waitFor({ state: "detached" });
  }
  await asks(other.save, {}, "Allow on this site");
  await asks(shop.save, { a: 1 }, "Always allow");
  await options.getByRole("region", { name: "For now" }).getByText(`Reading and acting on ${other.origin}`).waitFor();

  await options.getByLabel("Client", { exact: true }).selectOption(`extension:${EXAMPLE_ID}`);
  await options.getByLabel("Tool", { exact: true }).selectOption(`${shop.origin} wipe`);
  await options.getByText("may not be undone").waitFor();
  await options.getByRole("button", { name: "Grant", exact: true }).click();
  await options.getByText("Even if destructive").waitFor();
  expect((await kit.client.call(shop.wipe, { a: 1 })).text).toBe("wipe ran");
  expect(await accessibilityFaults(options)).toEqual([]);

  await revoke(`From ${other.origin} to ${shop.origin}`);
  expect(await asks(shop.save, { a: 1 }, "Deny")).toContain("may send information from");
  await revoke(`save on ${shop.origin}`);
  expect(await asks(shop.save, {}, "Deny")).toContain("act there as you");
  await revoke("all that is allowed for now");
  expect(await asks(other.save, {}, "Deny")).toContain("act there as you");

  await options.getByLabel("Who").selectOption(`extension:${EXAMPLE_ID}`);
  await options.getByLabel("Site", { exact: true }).fill(`${other.origin}/basket`);
  await options.keyboard.press("Enter");
  expect((await kit.client.call(other.save)).text).toBe("save ran");
  expect(await asks(other.wipe, {}, "Deny")).toContain("can't be undone");
  await revoke(`Reading and acting on ${other.origin}`);
  expect(await asks(other.save, {}, "Deny")).toContain("act there as you");
});

test("a blocked site is hidden from every client but the person", async () => {
  const { origin, site, look, save } = await kit.shop();
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  const panel = await openPanel(kit.browser);
  const options = await kit.options("sites");
  await options.getByText("Open, with 3 tools").waitFor();
  const waiting = kit.client.call(save);
  await approvalIn(panel).waitFor();
  await options.getByLabel("Block a site").fill("*.example.com");
  await options.keyboard.press("Enter");
  await options.getByText("Wildcards don't work").waitFor();
  await options.getByLabel("Block a site").fill(`${site.host}:${kit.sites.port}/basket`);
  await options.keyboard.press("Enter");

  expect(codeOf(await waiting)).toBe("not_permitted");
  await expect.poll(kit.client.notices).toContain("notifications/tools/list_changed");
  for (const client of [kit.client, chat]) {
    expect([await client.tools(origin), codeOf(await client.call(look))]).toEqual([[], "unknown_tool"]);
    expect((await client.call("find_tools", { query: "look" })).text).not.toContain(site.host.split(".")[0]);
  }
  expect((await kit.hub.call(save)).text).toBe("save ran");
  expect(await accessibilityFaults(options)).toEqual([]);

  await options.getByRole("button", { name: `Unblock ${origin}` }).click();
  await expect.poll(() => chat.names(origin)).toHaveLength(3);
  expect((await chat.call("find_tools", { query: "look" })).text).toContain(site.host.split(".")[0]);
  await options.getByRole("link", { name: "Activity" }).click();
  await options.getByLabel("Search the calls").fill(`hidden ${origin}`);
  await options.getByText(/^2 of \d+ calls/).waitFor();
});

test("a site's tool and the built-in of its name share no grant", async () => {
  const { origin } = await kit.visit(registers(tool("take_snapshot"), tool("read_page")));
  const own = (name) => kit.client.tool(origin, name);
  await own("read_page");
  const [{ tabId }] = (await kit.hub.call("list_pages")).structuredContent.pages;
  const panel = await openPanel(kit.browser);
  const asks = async (called, args, label) =>
    (await Promise.all([kit.client.call(called, args), answer(panel, label)]))[1];

  await asks(await own("take_snapshot"), {}, "Always allow");
  expect(await asks("take_snapshot", { tabId }, "Deny")).toContain("built in");
  expect((await kit.client.call(await own("take_snapshot"))).text).toBe("take_snapshot ran");
  await asks("read_page", { tabId }, "Allow on this site");
  expect(await asks(await own("read_page"), {}, "Deny")).not.toContain("built in");
  expect((await kit.client.call("read_page", { tabId })).text).toContain(`Tab ${tabId}`);
});
