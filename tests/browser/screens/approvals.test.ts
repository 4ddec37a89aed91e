import { expect, test } from "vitest";
import { STEADY_MS } from "../../../lib/screens/approvals/press-guard";
import { codeOf, connect, extensionUrl, registers, tool } from "../support";
import { answer, approvalIn, approvalWindow, openPanel } from "../support/approvals";
import { accessibilityFaults } from "../support/axe";
import { browserWithClient } from "../support/outside";

const kit = browserWithClient();
const windows = () => kit.browser.context.pages().filter((page) => page.url() === extensionUrl("approval.html"));
const button = (page, name) => approvalIn(page).getByRole("button", { name, exact: true });
const isReady = (page) => button(page, "Allow once").click({ trial: true });

test("a flood gets one window, which closes with its last answer; closing it denies", async () => {
  const { save, runs } = await kit.shop();
  const flood = Promise.all(Array.from({ length: 100 }, () => kit.client.call(save)));
  const window = await approvalWindow(kit.browser);
  await window.getByText("1 of 100").waitFor();
  expect(windows()).toHaveLength(1);
  await isReady(window);
  expect(await accessibilityFaults(window)).toEqual([]);
  await answer(window, "Allow once");
  await window.getByRole("button", { name: "Deny all 99" }).click();
  expect((await flood).map(codeOf).filter((code) => code === "denied")).toHaveLength(99);
  await expect.poll(windows).toEqual([]);

  const calling = kit.client.call(save);
  const next = await approvalWindow(kit.browser);
  await approvalIn(next).waitFor();
  await next.close();
  expect([codeOf(await calling), await runs()]).toEqual(["denied", ["save"]]);
});

test("an approval moves to a window when its panel closes, and vanishes when its caller cancels or leaves", async () => {
  const { save, look, runs } = await kit.shop();
  const panel = await openPanel(kit.browser);
  const cancelled = kit.client.call(save, {}, { id: "first" });
  await approvalIn(panel).waitFor();
  expect(await kit.client.progress()).toMatchObject([{ message: "Waiting for the person to allow this call." }]);
  await kit.client.cancel("first");
  await cancelled;
  await approvalIn(panel).waitFor({ state: "detached" });
  expect(windows()).toEqual([]);

  kit.client.call(save).catch(() => {});
  await approvalIn(panel).waitFor();
  await panel.close();
  await approvalIn(await approvalWindow(kit.browser)).waitFor();
  await kit.client.page.close();
  await expect.poll(windows).toEqual([]);
  await kit.hub.call(look);
  expect(await runs()).toEqual(["look"]);
});

test("an approval is void once its page changes its URL, reloads or closes", async () => {
  const { page, origin, save, runs } = await kit.shop();
  const panel = await openPanel(kit.browser);
  for (const change of [
    () => page.evaluate("history.pushState(0, '', '?account=2')"),
    () => page.reload(),
    () => page.close(),
  ]) {
    await kit.hub.tool(origin, "save");
    expect(await runs()).toEqual([]);
    const calling = kit.client.call(save);
    await approvalIn(panel).waitFor();
    await change();
    expect(codeOf(await calling)).toBe("approval_void");
    await approvalIn(panel).waitFor({ state: "detached" });
  }
});

test("a void approval leaves by itself, on a page without tools too", async () => {
  const { page } = await kit.visit(`<button onclick="window.pressed = true">Save</button>`);
  const panel = await openPanel(kit.browser);
  const { pages } = (await kit.hub.call("list_pages")).structuredContent;
  const { tabId } = pages.find(({ url }) => url === page.url());
  for (const change of [
    () => page.evaluate("history.pushState(0, '', '?account=2')"),
    () => page.reload(),
    () => page.close(),
  ]) {
    expect(await page.evaluate("window.pressed")).toBeUndefined();
    const calling = kit.client.call("click", { tabId, ref: 'button "Save"' });
    await approvalIn(panel).waitFor();
    await change();
    await approvalIn(panel).waitFor({ state: "detached" });
    expect(codeOf(await calling)).toBe("approval_void");
  }
});

test("a destructive tool gets only Allow once, and a grant lapses when its tool turns destructive", async () => {
  const { page, origin } = await kit.visit(`<script>
    let stop;
    function offer(annotations) {
      stop?.abort();
      stop = new AbortController();
      document.modelContext.registerTool(${tool("save", undefined, "annotations")}, { signal: stop.signal });
    }
    offer({});</script>`);
  const save = await kit.client.tool(origin, "save");
  const panel = await openPanel(kit.browser);
  const options = await kit.options("grants");
  const grant = options.getByRole("button", { name: `Revoke save on ${origin}` });
  await Promise.all([kit.client.call(save), answer(panel, "Always allow")]);
  await grant.waitFor();

  await page.evaluate("offer({ destructiveHint: true })");
  await grant.waitFor({ state: "detached" });
  const risky = kit.client.call(save);
  await approvalIn(panel).getByText("can't be undone").waitFor();
  expect(await approvalIn(panel).getByRole("button").allTextContents()).toEqual(["Deny", "Allow once"]);
  await page.evaluate("offer({})");
  expect(codeOf(await risky)).toBe("approval_void");
  const [again] = await Promise.all([kit.client.call(save), answer(panel, "Deny")]);
  expect(codeOf(again)).toBe("denied");
});

test("a click or key that was already on its way allows nothing, and the keyboard can answer", async () => {
  const { save, runs } = await kit.shop();
  const panel = await openPanel(kit.browser);
  const first = kit.client.call(save);
  await isReady(panel);
  const second = kit.client.call(save);
  await panel.getByText("1 of 2").waitFor();
  await isReady(panel);
  await button(panel, "Allow once").hover();

  // The page's clock stands still from here, so every press is too early however slow the machine is.
  await panel.evaluate((steady) => {
    const now = performance.now();
    window.shift = (ms) => {
      performance.now = () => now + ms;
      Object.defineProperty(Event.prototype, "timeStamp", { configurable: true, get: () => now + ms });
    };
    window.wait = (times) => shift(times * steady);
    shift(0);
  }, STEADY_MS + 1);
  await panel.keyboard.press("Escape");
  expect(codeOf(await first)).toBe("denied");
  await panel.getByText("1 of 2").waitFor({ state: "detached" });
  await button(panel, "Allow once").click({ force: true });
  await panel.getByText("Too soon to count").waitFor();

  await panel.mouse.down();
  await panel.evaluate("wait(1)");
  await panel.locator("button[aria-disabled=false]").first().waitFor();
  await panel.mouse.up();
  await panel.getByRole("alertdialog").focus();
  await panel.keyboard.down("Enter");
  for (let count = 0; count < 4; count++) await panel.keyboard.press("Tab");
  expect(await panel.locator(":focus").textContent()).toBe("Allow once");
  await panel.keyboard.down("Enter");
  await panel.keyboard.up("Enter");
  await panel.locator("button[aria-disabled=true]").first().waitFor();
  expect([await runs(), await approvalIn(panel).count()]).toEqual([[], 1]);

  await panel.evaluate("wait(2)");
  await panel.locator("button[aria-disabled=false]").first().waitFor();
  await panel.keyboard.press("Enter");
  expect((await second).text).toBe("save ran");
});

test("long arguments can be read to their end, with hidden characters spelled out, in a narrow panel", async () => {
  const { save } = await kit.shop();
  const panel = await openPanel(kit.browser);
  await panel.setViewportSize({ width: 320, height: 480 });
  const calling = kit.client.call(save, { text: `<b>a\u202eb</b>${"x".repeat(30_000)}the end` });
  expect(await approvalIn(panel).getByRole("definition").innerText()).toMatch(/^<b>a\\u202eb<\/b>x+\sCut: 29,617 more/);
  await approvalIn(panel).getByText("Details", { exact: true }).click();
  const text = panel.getByRole("group", { name: "Arguments" });
  expect(await text.textContent()).toContain("<b>a\\u202eb</b>");
  await panel.getByText(/Scroll for all 30,0\d\d characters/).waitFor();
  await panel.getByRole("button", { name: "Next part" }).click();
  await text.getByText("the end").waitFor();
  expect(await panel.evaluate("document.documentElement.scrollWidth")).toBe(320);
  await answer(panel, "Deny");
  await calling;
});

test("Allow on this site and what was read outlast the worker, but not the connection", async () => {
  const [shop, other] = [await kit.shop(), await kit.shop()];
  const panel = await openPanel(kit.browser);
  const both = Promise.all([kit.client.call(shop.save), kit.client.call(shop.save)]);
  await panel.getByText("1 of 2").waitFor();
  await answer(panel, "Allow on this site");
  expect((await both).map(({ text }) => text)).toEqual(["save ran", "save ran"]);

  const cutOff = kit.client.call(shop.wipe);
  await approvalIn(panel).waitFor();
  await kit.browser.stopWorker();
  expect((await cutOff).thrown).toContain("Connection closed");
  await approvalIn(panel).waitFor({ state: "detached" });
  expect((await kit.client.call(shop.save)).text).toBe("save ran");
  const [, shown] = await Promise.all([kit.client.call(other.look, { query: "x" }), answer(panel, "Deny")]);
  expect(shown).toContain(`may send information from ${new URL(shop.origin).host} to this site`);

  await kit.client.page.evaluate(async () => (await sdk()).close());
  await panel.getByRole("button", { name: "outside client" }).waitFor({ state: "detached" });
  expect((await kit.client.call(other.look, { query: "x" })).text).toBe("look ran");
  const [asked] = await Promise.all([kit.client.call(shop.save), answer(panel, "Deny")]);
  expect([codeOf(asked), await shop.runs()]).toEqual(["denied", ["save", "save", "save"]]);
});

test("an approval names the chat as its client", async () => {
  const { origin } = await kit.visit(registers(tool("save")));
  const chat = await connect(kit.browser, { portName: "mcp-chat" });
  const save = await chat.tool(origin, "save");
  const panel = await openPanel(kit.browser);
  const calling = chat.call(save, {}, { _meta: { "tabwire/chat": { id: "one" } } });
  const [result, shown] = await Promise.all([calling, answer(panel, "Deny")]);
  expect([codeOf(result), shown]).toEqual(["denied", expect.stringContaining("Tabwire's chat")]);
});
