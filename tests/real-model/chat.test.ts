import { afterAll, describe, expect, test } from "vitest";
import { defaultModel } from "../../lib/screens/models/default-model";
import { listModels } from "../../lib/screens/models/probe";
import { streamStep } from "../../lib/screens/models/step";
import { chatKit } from "../browser/support/chat";
import { TASKS } from "./tasks";

const { TABWIRE_TEST_URL: baseUrl, TABWIRE_TEST_PROVIDER: provider = "compatible" } = process.env;
const { TABWIRE_TEST_KEY: key = "", TABWIRE_TEST_MODEL: named } = process.env;
if (!baseUrl)
  throw new Error("Set TABWIRE_TEST_URL to your model server's Base URL, such as http://localhost:8080/v1.");
const model = named ?? defaultModel(provider, await listModels({ provider, baseUrl, key, model: "" }));
const connection = { provider, baseUrl, key, model };

const kit = chatKit({ reachable: [new URL(baseUrl).hostname] });
const A_TOOL_OF = { shop: "search_products", notes: "create_note", booking: "book_slot" };
const openSite = (site) => kit.openDemo(site, A_TOOL_OF[site]);

describe("the server", () => {
  /** Passes once an answer begins: what the model goes on to say doesn't matter here. */
  async function expectAnswer(messages, tools = [{ name: "ping", inputSchema: { type: "object" } }]) {
    const begun = new AbortController();
    const onEvent = ({ type }) => ["text", "reasoning", "tool-call"].includes(type) && begun.abort();
    const failure = await streamStep({
      connection,
      system: "Be brief.",
      messages,
      tools,
      signal: begun.signal,
      onEvent,
    }).then(
      () => undefined,
      (error) => (error.kind === "stopped" ? undefined : error.message),
    );
    expect.soft(failure, tools.map(({ name }) => name).join()).toBeUndefined();
  }
  const user = (content) => ({ role: "user", content });

  test("takes the schema of every built-in and demo tool", async () => {
    const shop = await openSite("shop");
    await shop.getByRole("button", { name: /Add/ }).first().click();
    await kit.hub.tool(kit.demo.origins.shop, "checkout");
    await openSite("notes");
    await openSite("booking");
    const tools = await kit.hub.tools();
    while (tools.length) await expectAnswer([user("Hello.")], tools.splice(0, 5));
  });

  test("takes another model's calls, a screenshot, and two messages in a row", async () => {
    const calls = ["toolu_01A", "toolu_01B"].map((toolCallId) => ({ toolCallId, toolName: "ping" }));
    const data = (await kit.hub.page.screenshot({ clip: { x: 0, y: 0, width: 64, height: 64 } })).toString("base64");
    const output = { type: "content", value: [{ type: "file", mediaType: "image/png", data: { type: "data", data } }] };
    await expectAnswer([
      user("Some notes."),
      user("Ping twice."),
      { role: "assistant", content: calls.map((call) => ({ type: "tool-call", ...call, input: {} })) },
      { role: "tool", content: calls.map((call) => ({ type: "tool-result", ...call, output })) },
      user("Never mind. Say hello."),
    ]);
  });
});

describe("the chat", () => {
  const finished = [];
  afterAll(
    () =>
      finished.length &&
      console.log(`${model} finished ${finished.filter(Boolean).length} of ${finished.length} tasks.`),
  );

  // A task that the model gets wrong lowers its count. Only a request that fails, fails the test.
  test.each(TASKS)("$request", async ({ sites, request, isDone }) => {
    await kit.use(provider, connection);
    const pages = {};
    for (const site of sites) {
      pages[site] = await openSite(site);
      await pages[site].evaluate(() => localStorage.clear());
      await pages[site].reload();
      await kit.hub.tool(kit.demo.origins[site], A_TOOL_OF[site]);
    }
    const chat = await kit.sidePanel();
    await pages[sites.at(-1)].bringToFront();
    await chat.say(request);
    const alert = chat.log.getByRole("alert");
    const ended = chat.button("Answer again").or(chat.button("Continue")).or(alert);
    for (;;) {
      await chat.button("Allow once").or(ended).first().waitFor({ timeout: 0 });
      if (await ended.count()) break;
      const allow = await chat.button("Allow once").first().elementHandle();
      await chat.allow();
      await allow.waitForElementState("hidden");
    }
    finished.push(await isDone(pages));
    const said = (await chat.log.innerText()).replace(/\s+/g, " ").slice(0, 400);
    console.log(`${finished.at(-1) ? "Finished" : "Not finished"}: ${said}`);
    expect((await alert.allTextContents()).filter((text) => !text.includes("gave an empty answer"))).toEqual([]);
  });
});
