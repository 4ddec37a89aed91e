import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { serveDemo } from "../../../demo/serve";
import { launch, sharedBrowser, sourceOf, stockOnlyTest } from "../support";
import { accessibilityFaults } from "../support/axe";

const ALWAYS = ["add_to_cart", "get_cart", "search_products"];
const address = { name: "山田 <b>Test</b>", street: "1 Test Street", city: "Testville", postalCode: "12345" };
const date = "2099-06-01";

let demo: Awaited<ReturnType<typeof serveDemo>>;
beforeAll(async () => {
  demo = await serveDemo({ port: 0 });
});
afterAll(() => demo.close());

const textOf = (page, selector) => expect.poll(() => page.locator(selector).innerText());
const press = (page, name) => page.getByRole("button", { name }).click();

/** The paths of the properties, at any depth, that have no description. */
const undescribed = (schema, path) =>
  Object.entries(schema?.properties ?? schema?.items?.properties ?? {}).flatMap(([name, property]) => [
    ...(property.description ? [] : [`${path}.${name}`]),
    ...undescribed(property, `${path}.${name}`),
  ]);

describe.each([false, true])("through the hub, native WebMCP %s", (native) => {
  const kit = sharedBrowser({ native });
  const stockOnly = stockOnlyTest(native);

  async function visit(site, expected) {
    const origin = demo.origins[site];
    const page = await kit.browser.open(origin);
    await expect.poll(() => kit.hub.names(origin)).toEqual(expected);
    const call = async (name, args = {}) => {
      const tool = await kit.hub.tool(origin, name);
      expect([...undescribed(tool.inputSchema, name), ...undescribed(tool.outputSchema, name)]).toEqual([]);
      return kit.hub.call(tool, args);
    };
    return { origin, page, call };
  }

  test("the shop's tools follow its cart", async () => {
    const { origin, page, call } = await visit("shop", ALWAYS);
    const found = await call("search_products", { query: "green teapots", maxPrice: 70 });
    expect(found.structuredContent.products).toMatchObject([{ id: "teapot", price: 68, available: 8 }]);
    expect(await call("add_to_cart", { productId: "teapot", quantity: 9 })).toMatchObject({
      isError: true,
      text: expect.stringContaining("only 8 more in stock"),
    });

    await call("add_to_cart", { productId: "teapot", quantity: 3 });
    await call("remove_from_cart", { productId: "teapot", quantity: 1 });
    await press(page, "Add Morning mug");
    await page.reload();
    expect((await kit.hub.tool(origin, "checkout")).annotations.destructiveHint).toBe(true);
    expect((await call("get_cart")).structuredContent.subtotal).toBe(160);

    const order = await call("checkout", { address, shipping: "express" });
    expect(order.structuredContent).toMatchObject({ orderId: "SK-1001", total: 178, address });
    await textOf(page, "#orders").toContain(`Express to ${address.name}`);
    await expect.poll(() => kit.hub.names(origin)).toEqual(ALWAYS);
    expect((await call("search_products", { query: "teapot" })).structuredContent.products[0].available).toBe(6);
    expect(page.errors).toEqual([]);
  });

  test("an agent finds a slot by itself, and the person confirms the booking", async () => {
    const { page, call } = await visit("booking", ["book_slot", "find_slots"]);
    const freeTimes = async () =>
      JSON.parse((await call("find_slots", { date, guests: 6 })).text).slots.map(({ time }) => time);
    expect(await freeTimes()).toContain("17:00");

    async function book(name) {
      const result = call("book_slot", { date, time: "17:00", guests: 6, name, email: "a@example.com", towels: true });
      await expect.poll(() => page.getByLabel("Name").inputValue()).toBe(name);
      expect(await page.locator("#bookings").innerText()).not.toContain(name);
      await press(page, "Confirm booking");
      return result;
    }
    expect(JSON.parse((await book("First")).text)).toMatchObject({ reference: "NP-101", price: 126 });
    expect(await freeTimes()).toEqual(["08:00", "10:00", "12:00", "15:00", "19:00"]);
    expect(await book("Second")).toMatchObject({ isError: true, text: expect.stringContaining("Nothing was booked") });
    expect(page.errors).toEqual([]);
  });

  stockOnly("the notes' own server gives tools, a prompt and resources", async () => {
    const { origin, page, call } = await visit("notes", [
      "append_to_note",
      "create_note",
      "delete_note",
      "search_notes",
    ]);
    const { id } = (await call("create_note", { title: "Trip", body: "Pack", tags: ["tour"] })).structuredContent;
    await call("append_to_note", { id, text: "Leave" });
    await textOf(page, "#notes").toContain("Trip");
    expect((await call("search_notes", { tag: "tour" })).structuredContent.notes).toMatchObject([
      { body: "Pack\nLeave" },
    ]);

    const { prompts } = await kit.hub.ask("listPrompts");
    expect(prompts.map(sourceOf)).toMatchObject([{ origin, name: "summarize_notes" }]);
    const { messages } = await kit.hub.ask("getPrompt", { name: prompts[0].name, arguments: { tag: "tour" } });
    expect(messages[0].content.text).toMatch(/left to do\.\n\n# Trip\n\nPack\nLeave$/);

    const titles = async () => (await kit.hub.ask("listResources")).resources.map(({ title }) => title);
    await expect.poll(titles).toEqual(expect.arrayContaining(["All notes", "Trip"]));
    const [{ uriTemplate }] = (await kit.hub.ask("listResourceTemplates")).resourceTemplates;
    const { contents } = await kit.hub.ask("readResource", { uri: uriTemplate.replace("{id}", id) });
    expect(contents[0].text).toBe("# Trip\n\nPack\nLeave");

    await call("delete_note", { id });
    await expect.poll(titles).not.toContain("Trip");
    expect(await call("delete_note", { id })).toMatchObject({
      isError: true,
      text: expect.stringContaining("no note"),
    });
    expect(page.errors).toEqual([]);
  });
});

describe("by hand, in a narrow browser with no WebMCP", () => {
  let browser: Awaited<ReturnType<typeof launch>>;
  const complaints = [];
  beforeAll(async () => {
    browser = await launch({ extensions: [], viewport: { width: 320, height: 700 } });
    browser.context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    await browser.context.addInitScript(() =>
      addEventListener("securitypolicyviolation", (event) => console.error(`CSP blocked ${event.blockedURI}`)),
    );
  });
  afterAll(() => browser?.close());

  async function expectSound(page) {
    await textOf(page, ".demo-bar").toContain("no WebMCP");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(320);
    expect([...page.errors, ...complaints]).toEqual([]);
    expect(await accessibilityFaults(page)).toEqual([]);
  }

  test("shop", async () => {
    const page = await browser.open(demo.origins.shop);
    const otherTab = await browser.open(demo.origins.shop);
    await page.getByLabel("Search products").fill("blue");
    await expect.poll(() => page.locator("#products h2").allInnerTexts()).toEqual(["Noodle bowl"]);
    for (const name of ["Add Noodle bowl", "Add Noodle bowl", "Remove one Noodle bowl"]) await press(page, name);
    await textOf(otherTab, "#subtotal").toBe("$32");
    for (const [name, value] of Object.entries(address)) await page.locator(`[name=${name}]`).fill(value);
    await press(page, "Place order");
    await textOf(page, "#orders").toContain("SK-1001 · $38");
    await expectSound(page);

    await page.evaluate(() => localStorage.setItem("shop", "{broken"));
    await page.reload();
    await textOf(page, "#cart-link").toBe("Cart · 0");
    expect(await page.evaluate(() => localStorage.getItem("shop:unreadable"))).toBe("{broken");
  });

  test("booking", async () => {
    const page = await browser.open(demo.origins.booking);
    await page.getByLabel("Day").fill(date);
    await press(page, "Find times");
    await press(page, "10:00");
    await page.getByLabel("Name").fill(address.name);
    await page.getByLabel("Email").fill("a@example.com");
    await press(page, "Confirm booking");
    await page.reload();
    await textOf(page, "#bookings").toMatch(/June 1, 10:00\s+NP-101 · 山田 <b>Test<\/b>, party of 2 · \$36/);
    await expectSound(page);
    await press(page, "Cancel NP-101");
    await textOf(page, "#bookings").toBe("");
  });

  test("office", async () => {
    const page = await browser.open(demo.origins.office);
    await page.getByRole("link", { name: "Next" }).click();
    await textOf(page, "#count").toBe("Showing 11 to 20 of 43");
    for (const company of ["heron timber", '=茶 "Leaf", <b>Ltd</b>']) {
      await page.getByLabel("Company").fill(company);
      await page.getByLabel("Email").fill("tea@leaf.example");
      await press(page, "Add supplier");
      if (company === "heron timber") await textOf(page, "#problem").toContain("already listed, as 00108");
    }
    await textOf(page, "#added").toContain("<b>Ltd</b> has the code 00144");
    await page.getByLabel("Search suppliers").fill("leaf");
    await press(page, "Search");
    await textOf(page, "#count").toBe("Showing 1 to 1 of 1");
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Export CSV")]);
    expect(readFileSync(await download.path(), "utf8").split("\r\n")[1]).toBe(
      `"00144","'=茶 ""Leaf"", <b>Ltd</b>","tea@leaf.example","","Packaging","30"`,
    );
    await expectSound(page);
  });

  test("notes", async () => {
    const page = await browser.open(demo.origins.notes);
    await press(page, "New note");
    await page.keyboard.type("Ideas");
    await page.getByLabel("Tags").pressSequentially("one, two");
    await page.getByLabel("Text").pressSequentially("A thought");
    await page.reload();
    await page.getByLabel("Search notes").fill("thought");
    await textOf(page, "#notes").toMatch(/^Ideas\s+A thought\s+one\s*two$/);
    await expectSound(page);
    page.once("dialog", (dialog) => dialog.accept());
    await press(page, "Delete");
    await textOf(page, "#notes").toBe("");
  });
});

test("a port that is taken gives way to a free one", async () => {
  const second = await serveDemo({ port: demo.port });
  await second.close();
  expect(second.port).not.toBe(demo.port);
  expect(second.origins.shop).toBe(`http://shop.localhost:${second.port}`);
});
