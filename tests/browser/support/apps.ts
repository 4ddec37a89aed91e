import { afterAll, beforeAll, beforeEach, expect } from "vitest";
import { appServer } from "../fixtures/apps";
import { extensionUrl } from "./browser";
import { sharedBrowser } from "./index";
import { serveMcp, setServers } from "./mcp-server";

/** The newest app on a screen: its card, and the frame that its own code runs in. */
export function appIn(page) {
  const card = page.getByRole("region", { name: /^App from / }).last();
  const inside = card.frameLocator("iframe").frameLocator("iframe");
  return {
    card,
    inside,
    /** Evaluates source in the app. */
    run: (source) => inside.locator("html").evaluate((_root, code) => Function(`return ${code}`)(), source),
    /** Presses a guarded button once it has stood still. */
    async agree(name) {
      const button = card.getByRole("button", { name, exact: true });
      await button.scrollIntoViewIfNeeded();
      await expect
        .poll(async () => {
          await button.click({ timeout: 3000 }).catch(() => {});
          return button.count();
        })
        .toBe(0);
    },
  };
}

/** A browser with the server of fixtures/apps added as `kit`. */
export function appKit(options = {}) {
  const kit = sharedBrowser(options);
  const next = {};
  beforeAll(async () => {
    kit.server = await serveMcp(appServer(next));
    kit.origin = kit.server.originAs("kit");
    await setServers(kit.hub.page, { kit: kit.server.url });
  });
  beforeEach(async () => {
    await kit.hub.tool(kit.origin, "embed");
  });
  afterAll(() => kit.server?.stop());

  /** Runs a tool by hand in the inspector. */
  async function inspect(name) {
    const page = await kit.browser.open(extensionUrl("inspector.html"));
    await page.getByRole("searchbox").fill(name);
    await page.getByTitle(name, { exact: true }).click();
    await page.getByRole("button", { name: "Run", exact: true }).click();
    return { page, ...appIn(page) };
  }
  function show(content, metadata = undefined) {
    Object.assign(next, { content, metadata });
    return inspect("embed");
  }
  return Object.assign(kit, {
    next,
    inspect,
    showHtml: (htmlString, metadata) => show({ type: "rawHtml", htmlString }, metadata),
    showUrl: (iframeUrl) => show({ type: "externalUrl", iframeUrl }),
  });
}
