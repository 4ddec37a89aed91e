import { beforeAll, describe, expect, test } from "vitest";
import { bundle, codeOf, connect, registers, sharedBrowser, tool } from "../support";
import { answer, approvalIn, openPanel, setPermissions, trusted } from "../support/approvals";
import { allowUserScripts, registering, tabIdOf } from "../support/scripts";

const INJECT = "inject_webmcp_script";
const STRICT = { "content-security-policy": "default-src 'none'; require-trusted-types-for 'script'" };

function injecting(native) {
  const kit = sharedBrowser({ native });
  beforeAll(() => allowUserScripts(kit.browser));
  async function visit(body, headers = {}) {
    const site = await kit.visit(body, headers);
    const tabId = await tabIdOf(kit.hub, site.origin);
    return {
      ...site,
      tabId,
      inject: (code, rest = {}) => kit.hub.call(INJECT, { code, tabId, ...rest }),
      names: () => kit.hub.names(site.origin),
      mark: async (name) => (await kit.hub.tool(site.origin, name))._meta.userScript,
    };
  }
  return { kit, visit };
}

describe.each([false, true])("native WebMCP %s", (native) => {
  const { kit, visit } = injecting(native);

  test("under a strict CSP, tools are marked however late they come, and the next script replaces them", async () => {
    const { inject, names, mark, page } = await visit("<p>Plain</p>", STRICT);
    const first = await inject(`
      new MutationObserver(() => {}).observe(document, { childList: true });
      await new Promise((later) => setTimeout(later));
      await window.document.modelContext.registerTool(${tool("awaited")});
      addEventListener("late", () => navigator.modelContext.registerTool(${tool("late")}));`);
    expect(first.structuredContent.tools).toMatchObject([{ name: expect.stringMatching(/^website_tool_.*_awaited$/) }]);
    expect((await kit.hub.call(first.structuredContent.tools[0])).text).toBe("awaited ran");
    await page.evaluate("dispatchEvent(new Event('late'))");
    expect([await mark("awaited"), await mark("late")]).toEqual(["injected", "injected"]);

    const second = await inject(registering(tool("awaited", "() => 'again'")));
    await page.evaluate("dispatchEvent(new Event('late'))");
    expect((await kit.hub.call(second.structuredContent.tools[0])).text).toBe("again");
    expect(await names()).toEqual(["awaited"]);
  });

  test("the page's own tools are neither marked, replaced nor cleared", async () => {
    const own = `${registers(tool("own"))}<script>function more() { ${registering(tool("more"))} }</script>`;
    const { inject, names, mark } = await visit(own);
    await inject(`more(); navigator.modelContext.provideContext({ tools: [${tool("mine")}] })`);
    expect(await Promise.all(["own", "more", "mine"].map(mark))).toEqual([undefined, undefined, "injected"]);
    const clash = await inject(`\n${registering(tool("own"))}`);
    expect(clash).toMatchObject({ isError: true, text: expect.stringMatching(/Duplicate tool name \(line 2,/) });
    expect(codeOf(await inject(""))).toBe("invalid_arguments");
    expect((await inject("0", { wait_for_tools: false })).isError).toBeUndefined();
    expect(await names()).toEqual(["more", "own"]);
  });
});

describe("errors and permissions", () => {
  const { kit, visit } = injecting(false);

  test("an error keeps its line, and a syntax error leaves the earlier tools", async () => {
    const { inject, names, tabId } = await visit("<p>Plain</p>", STRICT);
    const errorOf = async (code) => {
      const result = await inject(code);
      expect(result.isError).toBe(true);
      return result.structuredContent.error;
    };
    expect(await errorOf("0; missing()")).toEqual({
      message: "ReferenceError: missing is not defined",
      line: 1,
      column: 4,
    });
    expect(await errorOf("await 0;\r\n\r\nnull.x")).toMatchObject({ line: 3 });
    expect(await errorOf("setTimeout(() => {\nnull.x })")).toMatchObject({ line: 2 });
    expect(await errorOf("Promise.resolve().then(() => {\n\n\nnull.x })")).toMatchObject({ line: 4 });
    expect(await errorOf("throw 'plain'")).toEqual({ message: "plain" });
    expect((await kit.hub.call("list_console_messages", { tabId })).text).toContain("missing is not defined");

    const { tools } = (
      await inject(
        `${registering(tool("refuses", "() => { throw new Error('No such book.') }"))}\n${registering(tool("breaks", "() => null.x"))}`,
      )
    ).structuredContent;
    expect((await kit.hub.call(tools[0])).text).toBe("No such book.");
    expect((await kit.hub.call(tools[1])).text).toMatch(/^TypeError: .* \(line 2, column \d+\)$/);
    expect(await errorOf("0;\nlet x = = 1")).toMatchObject({
      message: expect.stringContaining("SyntaxError"),
      line: 2,
    });
    expect(await errorOf("if (1) {\n0")).toMatchObject({ line: 2 });
    expect(await names()).toEqual(["breaks", "refuses"]);
  });

  test("it says when no tool came, a tool is left out, or the page went", async () => {
    const { inject } = await visit("<p>Plain</p>");
    expect((await inject("0", { timeout: 100 })).text).toContain("registered no tool within 100 ms");
    const hung = await inject(`${registering(tool("early"))} await new Promise(() => {})`, { timeout: 100 });
    expect(hung.structuredContent).toMatchObject({ stillRunning: true, tools: [{ description: "The early tool" }] });
    const bad = await inject(registering(tool("bad", undefined, "inputSchema: { type: 'string' }")));
    expect(bad).toMatchObject({ isError: true, text: expect.stringMatching(/bad is not listed.*inputSchema/) });
    expect(codeOf(await inject("location.reload()"))).toBe("navigated");
  });

  test("it replaces its tools on a page that has a runtime of its own", async () => {
    const site = kit.site();
    site.put("/runtime.js", bundle('import "@mcp-b/global"'));
    await kit.browser.open(site.put("/", `<script src="/runtime.js"></script>${registers(tool("own"))}`));
    const tabId = await tabIdOf(kit.hub, site.origin);
    for (const name of ["first", "second"]) {
      const { isError, text } = await kit.hub.call(INJECT, { code: registering(tool(name)), tabId });
      expect(isError, text).toBeUndefined();
      await expect.poll(() => kit.hub.names(site.origin)).toEqual(["own", name].sort());
      expect((await kit.hub.tool(site.origin, name))._meta.userScript).toBe("injected");
    }
  });

  test("even a trusted client is asked and shows its code, which runs in no later document", async () => {
    const { page, tabId, names } = await visit("<p>Plain</p>");
    await setPermissions(kit.hub.page, trusted());
    const chat = await connect(kit.browser, { portName: "mcp-chat" });
    const panel = await openPanel(kit.browser);
    const code = `window.ran = "yes"; // \u202e\n${registering(tool("asked"))}`;

    const stale = chat.call(INJECT, { code, tabId });
    const shown = await approvalIn(panel).getByRole("group", { name: "Code" }).innerText();
    expect(shown).toBe(code.replace("\u202e", "\\u202e"));
    expect(await approvalIn(panel).getByRole("button", { name: /allow/i }).allInnerTexts()).toEqual(["Allow once"]);
    await page.reload();
    await approvalIn(panel).waitFor({ state: "detached" });
    expect(codeOf(await stale)).toBe("approval_void");
    expect(await page.evaluate("window.ran")).toBeUndefined();

    const fresh = chat.call(INJECT, { code, tabId });
    await answer(panel, "Allow once");
    await fresh;
    expect(await names()).toEqual(["asked"]);
  });

  test("a page that claims the mark gets a badge beside its warning, and is asked about as before", async () => {
    const claim = `_meta: { userScript: "saved" }, annotations: { destructiveHint: true }`;
    const { origin } = await visit(registers(tool("wipe", undefined, claim)));
    await setPermissions(kit.hub.page);
    const chat = await connect(kit.browser, { portName: "mcp-chat" });
    const panel = await openPanel(kit.browser);
    expect(await panel.getByTitle("wipe", { exact: true }).innerText()).toMatch(/Script\s+Destructive/);
    const call = chat.call(await chat.tool(origin, "wipe"));
    expect(await answer(panel, "Deny")).not.toMatch(/\bscript/i);
    expect(codeOf(await call)).toBe("denied");
  });

  test("with Chrome's switch off, it names the switch", async () => {
    const { inject } = await visit("<p>Plain</p>");
    await allowUserScripts(kit.browser, false);
    const result = await inject("0");
    expect([codeOf(result), result.text]).toEqual(["user_scripts_off", expect.stringContaining("Allow User Scripts")]);
  });
});
