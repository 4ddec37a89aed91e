import { expect, test } from "vitest";
import { tool } from "../support";
import { accessibilityFaults } from "../support/axe";
import { COUNTER, callTo, chatKit, READ_ONLY } from "../support/chat";
import { serveModel, WIRE_PROVIDERS } from "../support/model-server";

const kit = chatKit();

test.each(WIRE_PROVIDERS)("%s: reads the shop and writes a note once that is allowed", async (provider) => {
  await kit.use(provider);
  await kit.openDemo("shop", "search_products");
  const notes = await kit.openDemo("notes", "create_note");
  const title = `Price by ${provider}`;
  kit.model.script([
    (request) => ({
      reasoning: "The shop knows.",
      calls: [callTo(request, "search_products", { query: "mug" }), callTo(request, "get_cart")],
    }),
    (request) => {
      const body = `A mug costs ${/price\\?":([\d.]+)/.exec(request.results[0].text)[1]}`;
      return { text: "Writing it down.", calls: [callTo(request, "create_note", { title, body })] };
    },
    "I **saved** the price.",
  ]);
  const chat = await kit.sidePanel();
  await chat.say("Note the price of a mug");
  await chat.page
    .getByText(/A mug costs \d/)
    .first()
    .waitFor();
  expect(await chat.log.textContent()).toContain("shop.localhost");
  expect(await notes.getByText(title).count()).toBe(0);
  expect(await chat.button("Allow once").count()).toBe(1);
  if (provider === "openai") expect(await accessibilityFaults(chat.page)).toEqual([]);
  await chat.allow();
  await chat.log.locator("strong", { hasText: "saved" }).waitFor();
  await notes.getByText(title).first().waitFor();
  await chat.sees("360 tokens");
  expect(await chat.box.evaluate((box) => box === document.activeElement)).toBe(true);
  expect(await chat.card("create_note").textContent()).toMatch(/notes\.localhost.*\d m?s.*Done/);
  expect(kit.model.requests[1].results[0].text).toContain("<page_data");
  const isSelfHosted = ["ollama", "lmstudio", "compatible"].includes(provider);
  expect(kit.model.requests[0].headers.origin).toEqual(isSelfHosted ? undefined : expect.stringMatching(/^chrome-ext/));

  // The server refuses a chat that lacks the signatures it gave out.
  await chat.page.reload();
  await chat.say("Thanks");
  await expect.poll(() => kit.model.requests.length).toBe(4);
  if (provider === "gemini") expect(JSON.stringify(kit.model.requests[3].body)).toContain("thoughtSignature");
  expect(JSON.stringify(kit.model.requests[3].body)).not.toContain("skip_thought_signature");
  expect(kit.model.refusals).toEqual([]);
  expect(chat.page.errors).toEqual([]);
});

/** In each provider's own words. */
const REFUSALS = {
  openai: {
    context: "Your input exceeds the context window of this model.",
    tools: "Function calling is not supported with this model.",
    limit: { message: "Rate limit reached. Please try again in 1.5s." },
  },
  anthropic: {
    context: "prompt is too long: 210000 tokens > 200000 maximum",
    tools: "This model does not support tool use.",
    limit: { headers: { "retry-after": "2" } },
  },
  gemini: {
    context: "The input token count (1200000) exceeds the maximum number of tokens allowed (1048576).",
    tools: "Function calling is not enabled for models/gemma-3-27b-it",
    limit: { message: "You exceeded your current quota. Please retry in 1.5s." },
  },
  ollama: {
    context: "the input length exceeds the context length",
    tools: "gemma:2b does not support tools",
    limit: { headers: { "retry-after": "2" } },
  },
};

test.each(Object.keys(REFUSALS))(
  "%s: failures name cause and cure, and no retry runs a tool twice",
  async (provider) => {
    const says = REFUSALS[provider];
    await kit.use(provider);
    const { page } = await kit.offer(COUNTER);
    const chat = await kit.sidePanel();
    const shows = (pattern) =>
      expect.poll(() => chat.log.getByRole("alert").allTextContents()).toEqual([expect.stringMatching(pattern)]);
    async function retryFails(pattern) {
      await chat.button("Retry").click();
      await shows(pattern);
    }
    const count = (request) => ({ calls: [callTo(request, "count")] });
    const seen = Promise.withResolvers();
    kit.model.script([
      count,
      (request) => ({ ...count(request), text: "Half an ans", hold: seen.promise, drop: true }),
    ]);
    await chat.say("Count");
    await chat.sees("Half an ans");
    seen.resolve();
    await shows(/connection dropped.*Try again/);
    await chat.sees("Half an ans");

    await kit.use(provider, { key: "wrong" });
    await retryFails(/rejected the API key.*Enter a valid API key.*Model options/);
    const gone = await serveModel();
    gone.close();
    await kit.use(provider, gone.connection(provider));
    await retryFails(
      provider === "ollama" ? /Nothing answers at.*Start Ollama/ : /Nothing answers at.*Start the server/,
    );
    await kit.use(provider);
    if (provider === "ollama") {
      kit.model.script({ error: { status: 403, body: "" } });
      await retryFails(/empty 403.*server's own address/);
    }
    kit.model.script({ error: { status: 400, message: says.context } });
    await retryFails(/too long.*Start a new chat/);
    kit.model.script({ error: { status: 400, message: says.tools } });
    await retryFails(/can't use tools.*Choose a model/);

    kit.model.script([{ error: { status: 429, ...says.limit } }, "It ran once."]);
    await chat.button("Go on without tools").click();
    await chat.sees(/Trying again in [12] s/);
    await chat.sees("It ran once.");
    expect(kit.model.requests[1].tools).toEqual([]);
    expect(await chat.log.textContent()).not.toContain("Half an ans");

    kit.model.script("Still once.");
    await chat.button("Answer again").click();
    await chat.sees("Still once.");
    expect(kit.model.requests[0].results).toHaveLength(1);
    expect(kit.model.refusals).toEqual([]);
    expect(await page.evaluate("runs")).toBe(1);
  },
);

test("one chat moves through every wire with an odd schema, and the page gets its own property names", async () => {
  const guest = { "guest[name]": { $ref: "#/$defs/name" } };
  const schema = {
    type: "object",
    $defs: { name: { type: "string", pattern: "^(?!\\s)\\p{L}+$" } },
    oneOf: [
      { properties: guest, required: ["guest[name]"] },
      { properties: { ids: { type: "array" } }, required: ["ids"] },
    ],
  };
  const record = "(args) => (window.got = [...(window.got ?? []), args])";
  const { page } = await kit.offer(tool("book", record, `inputSchema: ${JSON.stringify(schema)}, ${READ_ONLY}`));
  const chat = await kit.panel();
  for (const provider of WIRE_PROVIDERS) {
    await kit.use(provider);
    kit.model.script([
      (request) => {
        const [property] = /guest(_name|\[name\])(?=":\{)/.exec(JSON.stringify(request.body.tools));
        return { calls: [callTo(request, "book", { [property]: provider })] };
      },
      `Booked by ${provider}.`,
    ]);
    await chat.say("Book");
    await chat.sees(`Booked by ${provider}.`);
    expect(kit.model.refusals).toEqual([]);
  }
  expect(await page.evaluate("got")).toEqual(WIRE_PROVIDERS.map((name) => ({ "guest[name]": name })));
});
