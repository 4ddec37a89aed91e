import { beforeAll, describe, expect, test } from "vitest";
import { EVERY_CONTROL } from "../fixtures/controls";
import { bundle, launch, registers, serveSites, sharedBrowser, tool } from "../support";

const PROBES = `
  import { probeApi } from "./tests/browser/fixtures/api-probe";
  import { probeForm } from "./tests/browser/fixtures/form-probe";
  Object.assign(window, { probeApi, probeForm });`;

/** Runs a probe on a page of its own. Each browser sees another origin, so that is left out. */
async function probe(browser, site, name, body = "") {
  site.put("/probes.js", bundle(PROBES));
  const page = await browser.open(site.put("/", `<script src="/probes.js"></script>${body}`));
  const seen = JSON.stringify(await page.evaluate(`${name}()`));
  return { ...JSON.parse(seen.replaceAll(site.origin, "origin")), errors: page.errors };
}

/** What Chromium does by itself, with no extension. Releases before 156 followed earlier drafts. */
let reference: unknown;
beforeAll(async () => {
  const sites = await serveSites();
  const browser = await launch({ native: true, extensions: [] });
  try {
    if (Number.parseInt(browser.context.browser().version(), 10) < 156) return;
    reference = {
      api: await probe(browser, sites.site(), "probeApi"),
      form: await probe(browser, sites.site(), "probeForm", EVERY_CONTROL),
    };
  } finally {
    await browser.close();
    sites.close();
  }
});

describe.each([false, true])("with native WebMCP %s", (native) => {
  const kit = sharedBrowser({ native });

  test("document.modelContext answers as Chromium's own", async ({ skip }) => {
    skip(!reference, "needs Chromium 156 or later");
    expect(await probe(kit.browser, kit.site(), "probeApi")).toEqual(reference.api);
  });

  test.runIf(native)("what a later Chrome adds to a tool and to execute's options passes both ways", async () => {
    const page = await kit.browser.open("about:blank");
    // Stands in for that Chrome, beneath the page script.
    await page.addInitScript(() => {
      const prototype = Object.getPrototypeOf(document.modelContext);
      prototype.registerTool = new Proxy(prototype.registerTool, {
        apply(register, context, [tool, options]) {
          const execute = (input, given) => tool.execute(input, { ...given, invocation: tool.later });
          return register.call(context, { ...tool, execute }, options);
        },
      });
    });
    const execute =
      "(_, options) => [options.invocation, options.signal.aborted, typeof options.requestUserInteraction]";
    await page.goto(kit.site().put("/", registers(tool("probe", execute, `later: "kept"`))));
    const answer = await page.evaluate(async () => {
      const [listed] = await document.modelContext.getTools();
      return document.modelContext.executeTool(listed, {});
    });
    expect(JSON.parse(answer)).toEqual(["kept", false, "function"]);
  });

  test("every kind of control gives Chromium's schema, values and events", async ({ skip }) => {
    skip(!reference, "needs Chromium 156 or later");
    const site = kit.site();
    expect(await probe(kit.browser, site, "probeForm", EVERY_CONTROL)).toEqual(reference.form);
    const { inputSchema } = await kit.hub.tool(site.origin, "all");
    expect(inputSchema).toEqual(reference.form.tool.inputSchema);
    expect(Object.keys(inputSchema.properties).length).toBeGreaterThan(60);
  });
});
