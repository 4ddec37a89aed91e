import { afterAll, beforeAll, beforeEach, expect } from "vitest";
import { serveDemo } from "../../../demo/serve";
import { extensionUrl, registers, sharedBrowser, tool } from "./index";
import { serveModel, useModel } from "./model-server";
import { realSidePanel } from "./side-panel";

/** Run in one of Tabwire's pages, this makes the panel open on a new chat with an empty box. */
export const FORGET_PLACE = "localStorage.clear(); void indexedDB.deleteDatabase('draft')";

/** Drives the chat in `page` as a person would. */
export function chatIn(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  const box = page.getByRole("textbox", { name: "Message", exact: true });
  const log = page.getByRole("log");
  return {
    page,
    button,
    box,
    log,
    sees: (text) => log.getByText(text).first().waitFor(),
    card: (name) => page.getByRole("article", { name: `Call to ${name}`, exact: true }),
    /** Allows the approval above the box, once its buttons have stood still. */
    async allow() {
      await page.locator("[aria-disabled=false]", { hasText: "Allow once" }).waitFor();
      await button("Allow once").click();
    },
    async say(text) {
      await button("Send").waitFor();
      await box.fill(text);
      await box.press("Enter");
      await expect.poll(() => box.inputValue()).toBe("");
    },
    /** Types `typed`, and takes the first of the menu once it is `name`. */
    async pick(typed, name) {
      await box.pressSequentially(typed);
      await page.getByRole("option", { selected: true }).getByText(name, { exact: true }).waitFor();
      await box.press("Enter");
    },
  };
}

/** A browser, the demo sites and a model's server. Each test starts with no model, grant or open chat. */
export function chatKit(options = {}) {
  const kit = sharedBrowser({ args: ["--remote-debugging-port=0"], ...options });
  beforeAll(async () => {
    kit.model = await serveModel();
    kit.demo = await serveDemo({ port: 0 });
  });
  beforeEach(async () => {
    await kit.endAnswers();
    await kit.hub.page.evaluate(`${FORGET_PLACE}; chrome.storage.local.clear()`);
  });
  afterAll(async () => {
    kit.model?.close();
    await kit.demo?.close();
  });
  return Object.assign(kit, {
    use: (provider, changes = {}) => useModel(kit.hub.page, kit.model, provider, changes),
    /** Cuts off every answer, as quitting the browser would. */
    endAnswers: () => kit.hub.page.evaluate(() => chrome.offscreen.closeDocument().catch(() => {})),
    sidePanel: async () => chatIn(await realSidePanel(kit.browser)),
    /** The side panel's page in a tab, of which there can be several. */
    async panel() {
      const page = await kit.browser.open(extensionUrl("sidepanel.html"));
      await page.setViewportSize({ width: 320, height: 720 });
      return chatIn(page);
    },
    /** Opens a fresh site, and waits for its tools. */
    async offer(...tools) {
      const site = await kit.visit(registers(...tools));
      await expect.poll(async () => (await kit.hub.names(site.origin)).length).toBe(tools.length);
      return site;
    },
    /** Opens a demo site, and waits for its tool `name`. */
    async openDemo(site, name) {
      const page = await kit.browser.open(kit.demo.origins[site]);
      await kit.hub.tool(kit.demo.origins[site], name);
      return page;
    },
  });
}

/** A model's call to the offered tool whose name ends in `name`. */
export const callTo = ({ tools }, name, args = {}) => ({
  name: tools.find((tool) => tool.name.endsWith(`_${name}`))?.name ?? name,
  arguments: args,
});

export const READ_ONLY = "annotations: { readOnlyHint: true }";
export const COUNTER = tool("count", "() => (window.runs = (window.runs ?? 0) + 1)", READ_ONLY);
