import { afterAll, expect, test } from "vitest";
import { serveModel } from "../../browser/support/model-server";
import { installChrome } from "../support/chrome";

installChrome();
const { BUILT_IN_TOOLS } = await import("../../../lib/background/sources/built-in/list");
const { budgetOf } = await import("../../../lib/screens/chat/request/budget");
const { instructionsFor } = await import("../../../lib/screens/chat/request/instructions");
const { offerFor, toolsToSend } = await import("../../../lib/screens/chat/request/offer");
const { TOOL_WRITER } = await import("../../../lib/screens/chat/settings/tool-writer");
const { ask } = await import("../../../lib/screens/chat/answer/ask");
const { streamStep } = await import("../../../lib/screens/models/step");

const model = await serveModel();
afterAll(() => model.close());

const [finder, ...builtIn] = BUILT_IN_TOOLS.map((tool) => tool.describe());
const siteTool = (tabId, name) => ({
  name: `site${tabId}_${name}`,
  description: `The ${name} tool`,
  inputSchema: { type: "object" },
  _meta: { "tabwire/source": { origin: `https://site${tabId}.test`, name, tabId } },
});
const siteTools = (tabId, count) => Array.from({ length: count }, (_, n) => siteTool(tabId, `thing${n}`));
const user = (text) => ({ kind: "user", text, attachments: [] });

function requestFor(sites, text, { tabId = 1, role, last, calls = [], ...chosen } = {}) {
  const [allowed, scope] = [[...builtIn, ...sites], { selection: { kind: "all" }, tabId, role }];
  const budget = budgetOf({ provider: "openai", ...chosen });
  const offer = offerFor({ allowed, finder, messages: [user(text), { kind: "step", calls }], scope, budget, last });
  const tools = toolsToSend(offer);
  const system = instructionsFor(scope, tools, allowed, budget);
  return { offer, budget, tools, system, names: tools.map(({ name }) => name), start: JSON.stringify([tools, system]) };
}

test.each(["openai", "anthropic", "gemini", "compatible"])(
  "%s: a first request is at most 9,000 characters",
  async (provider) => {
    const { system, tools } = requestFor([], "Hello");
    model.script("Hello.");
    await streamStep({
      system,
      tools,
      messages: [{ role: "user", content: "Hello" }],
      connection: model.connection(provider),
    });
    expect(JSON.stringify(model.requests[0].body).length).toBeLessThanOrEqual(9000);
  },
);

test("rarely used and unknown built-in tools are named, and join once found, called or part of the role", () => {
  const recipe = { name: "recipe_book", inputSchema: { type: "object", required: ["title"] } };
  const first = requestFor([recipe], "Hello");
  for (const { name } of [...builtIn, recipe])
    expect(first.names.includes(name)).toBe(!first.system.includes(` ${name}(`));
  expect(first.system).toContain("show_table(scene_id)");
  expect(first.system).toContain("recipe_book(title)");
  expect(requestFor([recipe], "Book a table").names).toContain("recipe_book");
  const calls = [{ name: "show" }, { name: "find_tools", result: { structuredContent: { tools: [recipe] } } }];
  const second = requestFor([recipe], "Hello", { calls, last: first.offer });
  expect(second.names).toEqual([...first.names, "show", "recipe_book"].sort());
  expect(requestFor([recipe], "Thanks", { last: second.offer }).start).toBe(second.start);
  expect(requestFor([], "Hello", { role: TOOL_WRITER }).names).toContain("inject_webmcp_script");
});

test("a request starts the same after a switch of tabs, or when the hub lists in another order", () => {
  const sites = [...siteTools(1, 3), ...siteTools(2, 3)];
  expect(requestFor(sites.toReversed(), "Other words", { tabId: 2 }).start).toBe(requestFor(sites, "Hello").start);
});

test("past 64 tools the offer stays from message to message, unless it would fail the tab", () => {
  const sites = [...siteTools(1, 100), ...siteTools(2, 100)];
  const first = requestFor(sites, "Hello");
  const last = first.offer;
  expect(first.names).toHaveLength(64);
  expect(requestFor(sites, "Use thing99", { last }).start).toBe(first.start);
  expect(requestFor(sites, "Hello", { last, tabId: 2 }).names).toContain("site2_thing0");
  const grown = requestFor([...sites, siteTool(1, "checkout")], "Hello", { last });
  expect(grown.names.filter((name) => !first.names.includes(name))).toEqual(["site1_checkout"]);
});

test.each([{ provider: "device" }, { provider: "device", contextTokens: 9216 }, { contextTokens: 4096 }])(
  "%j gets eight tools, which can read the page and fit the request",
  (chosen) => {
    const sites = [...siteTools(1, 20), siteTool(2, "track_parcel")];
    const { names } = requestFor(sites, "What does this article say?", chosen);
    expect(names).toHaveLength(8);
    expect(names).toEqual(expect.arrayContaining(["read_page", "take_snapshot", "find_tools", "site1_thing0"]));
    expect(requestFor(sites, "Where is my parcel?", chosen).names).toContain("site2_track_parcel");
    expect(requestFor(sites, "Click Save", chosen).names).toContain("click");
  },
);

test("a question that the model can't hold is not sent, and the failure says why", async () => {
  const small = { provider: "ollama", model: "tiny", contextTokens: 4096 };
  const task = { chat: () => ({ messages: [user("word ".repeat(3000))] }) };
  await expect(ask(task, small, requestFor([], "", small))).rejects.toMatchObject({
    kind: "context",
    message: expect.stringMatching(/too long for tiny, so it wasn't sent.*holds 4,096/),
  });
});
