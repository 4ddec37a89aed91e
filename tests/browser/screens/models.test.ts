import { afterAll, expect, test } from "vitest";
import { extensionUrl, registers, sharedBrowser, tool } from "../support";
import { accessibilityFaults } from "../support/axe";
import { API_KEY, serveModel, WIRE_PROVIDERS } from "../support/model-server";

const kit = sharedBrowser();
const server = await serveModel();
afterAll(() => server.close());

async function options(section) {
  const page = await kit.browser.open(extensionUrl(`options.html#${section}`));
  return {
    page,
    field: (label) => page.getByLabel(label, { exact: true }),
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    sees: (text) => page.getByText(text).waitFor(),
    stored: (key) => page.evaluate(async (key) => (await chrome.storage.local.get(key))[key]?.data, key),
  };
}

test("each provider is listed, tested, saved and remembered, and its key is kept apart", async () => {
  const { page, field, press, sees, stored } = await options("models");
  const logged = [];
  page.on("console", (message) => logged.push(message.text()));
  await sees("The chat has no model yet.");
  await press("Connect");
  await sees("Enter your OpenAI key.");

  for (const provider of WIRE_PROVIDERS) {
    server.script({ calls: [{ name: "ping" }] });
    await field("Provider").selectOption(provider);
    await field("Base URL").fill(`${server.connection(provider).baseUrl}/`);
    await field("API key").fill("wrong-key");
    await field("Model").fill(`${provider}-model`);
    await press("Connect");
    await page.getByRole("alert").getByText("rejected the API key").waitFor();

    await field("API key").fill(API_KEY);
    await field("Model").focus();
    const listed = () => page.locator("datalist option").evaluateAll((all) => all.map(({ value }) => value));
    await expect.poll(listed).toEqual(["mock-large", "mock-small"]);
    await press("Connect");
    await sees("answered and called a tool");
    expect(server.requests.map(({ model }) => model)).toEqual([`${provider}-model`]);
    await sees(`Saved. The chat now uses ${provider}-model.`);
  }
  expect(await accessibilityFaults(page)).toEqual([]);

  await page.reload();
  expect(await field("Provider").inputValue()).toBe("compatible");
  await field("Provider").selectOption("gemini");
  expect(await field("Model").inputValue()).toBe("gemini-model");
  expect(await field("API key").inputValue()).toBe("");
  server.script("I'd rather not.");
  await press("Connect");
  await sees("but called no tool");
  expect(JSON.stringify([await stored("models"), logged, await page.content()])).not.toContain(API_KEY);

  await press("Forget");
  await expect
    .poll(async () => Object.keys(await stored("apiKeys")).sort())
    .toEqual(["anthropic", "compatible", "openai"]);
  await field("Provider").selectOption("device");
  await sees(/can't run its own model|Chrome downloads it/);
  expect(page.errors).toEqual([]);
});

test("a saved key goes to no other address, and failures name their cure", async () => {
  const other = await serveModel();
  const { page, field, press, sees, stored } = await options("models");
  await field("Provider").selectOption("ollama");
  await field("Base URL").fill(`${server.origin}/v1`);
  await field("API key").fill(API_KEY);
  await field("Model").fill("mock-small");
  server.script({ error: { status: 403, body: "" } });
  await press("Connect");
  await sees("an empty 403");
  expect((await stored("models"))?.provider).not.toBe("ollama");
  await press("Save anyway");
  await sees("Saved. The chat");

  const failures = [
    [{ error: { status: 307, headers: { location: `${other.origin}/v1/chat/completions` } } }, "redirects"],
    [{ error: { status: 403, body: "" } }, "the server's own address"],
    [{ text: "Half an", drop: true }, "connection dropped"],
  ];
  for (const [reply, text] of failures) {
    server.script(reply);
    await press("Connect");
    await sees(text);
  }
  server.script({ hold: true });
  await press("Connect");
  await expect.poll(() => server.requests.length).toBe(1);
  await press("Stop");
  await expect.poll(() => server.requests[0].closed).toBe(true);

  await field("Base URL").fill(`${other.origin}/v1`);
  await sees("won't be sent here");
  await press("Connect");
  await sees("Connected.");
  expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);

  other.close();
  await press("Connect");
  await sees("ollama serve");
  expect(page.errors).toEqual([]);
});

test("a role is made from the open sites, and keeps them once they close", async () => {
  const shop = await kit.visit(registers(tool("search"), tool("buy")));
  const notes = await kit.visit(registers(tool("add_note")));
  const plain = await kit.visit("<p>No tools</p>");
  const { page, field, press, sees, stored } = await options("roles");
  await press("New role");
  await press("Save");
  await sees("Give it a name.");
  await field("Name").fill("買い物 <b>");
  await field("System prompt").fill("Compare prices first.");
  await field("Tools").selectOption("chosen");
  await field(notes.origin).check();
  await page.getByRole("link", { name: "Prompts" }).click();
  await sees("No prompts");
  await page.getByRole("link", { name: "Roles" }).click();
  await field(plain.origin).check();
  await sees("It offers no tools now.");
  await field(plain.origin).uncheck();
  await page.getByRole("listitem").filter({ hasText: shop.origin }).getByText("Single tools").click();
  await field("search").check();
  expect(await accessibilityFaults(page)).toEqual([]);
  await press("Save");
  await sees(`${notes.origin}, search`);
  const tools = { sites: [notes.origin], tools: [{ origin: shop.origin, name: "search" }] };
  const [role] = await stored("roles");
  expect(role).toMatchObject({ name: "買い物 <b>", systemPrompt: "Compare prices first.", tools });

  await shop.page.close();
  await press("Edit 買い物 <b>");
  await field("buy").waitFor({ state: "detached" });
  expect(await field("search").isChecked()).toBe(true);
  await field(notes.origin).uncheck();
  await press("Save");
  await expect.poll(() => stored("roles")).toEqual([{ ...role, tools: { ...tools, sites: [] } }]);
});

test("prompts show their variables, survive a second window, and a delete can be undone", async () => {
  const [first, second] = [await options("prompts"), await options("prompts")];
  async function draft({ page, field, press }, name) {
    await page.bringToFront();
    await press("New prompt");
    await field("Name").fill(name);
    await field("Text").fill("Book {{ guests }} on {{day}}");
  }
  await draft(first, "Book");
  await first.sees("The chat will ask for: guests, day");
  await draft(second, "book");
  await second.press("Save");
  await second.sees("New prompt");
  await first.page.bringToFront();
  await expect.poll(() => first.stored("prompts")).toHaveLength(1);
  await first.press("Save");
  await first.sees("That name is taken.");
  await first.field("Name").fill("Table");
  await first.press("Save");

  const names = async () => (await first.stored("prompts")).map(({ name }) => name);
  await first.press("Delete book");
  await expect.poll(names).toEqual(["Table"]);
  expect(await accessibilityFaults(first.page)).toEqual([]);
  await first.press("Undo");
  await expect.poll(names).toEqual(["Table", "book"]);
});
