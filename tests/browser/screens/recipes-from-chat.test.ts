import { expect, test } from "vitest";
import { tool } from "../support";
import { setPermissions, trusted } from "../support/approvals";
import { callTo, chatKit, READ_ONLY } from "../support/chat";
import { storedRecipes } from "../support/recipes";

const kit = chatKit();

const ORDER_FORM = `<title>Orders</title>
  <dialog id="hello" aria-label="Welcome">New here? <button onclick="localStorage.seen = 1; hello.close()">Got it</button></dialog>
  <form id="order">${["Item", "Price", "Weight", "Email"].map((it) => `<label>${it} <input name="${it}"></label>`).join("")}
  <button>Send</button></form><p role="alert" id="fault"></p>
  <script>
    localStorage.seen || hello.showModal();
    order.onsubmit = (event) => {
      event.preventDefault();
      fault.textContent = order.Email.value.includes("@") ? "" : "That email address is invalid.";
      if (!fault.textContent) localStorage.sent = [localStorage.sent ?? [], [...new FormData(order).values()]].flat();
    };
  </script>`;

const priceList = (mug) => `<title>Prices</title><p>A parcel weighs 350 grams.</p>
  <table><tr><th>Item<th>Price<tr><td>Teapot<td>24.50<tr><td>Mug<td>${mug}</table>`;

const tabOf = (origin) => kit.hub.page.evaluate(async (url) => (await chrome.tabs.query({ url }))[0].id, `${origin}/*`);

/** Has the model make `calls`, and opens them in the editor. */
async function draftOf(request, calls) {
  await kit.use("openai");
  await setPermissions(kit.hub.page, trusted());
  const chat = await kit.panel();
  const turns = calls.map(([name, args]) => (asked) => ({ calls: [callTo(asked, name, args)] }));
  kit.model.script([...turns, { text: "All done" }]);
  await chat.say(request);
  await chat.sees("All done");
  await chat.log.getByText("Save as a recipe").click();
  return chat;
}

async function save({ page, button }) {
  await page.getByLabel("Name", { exact: true }).fill("chore");
  await button("Save").click();
  await expect.poll(async () => (await kit.hub.tools()).map(({ name }) => name)).toContain("recipe_chore");
  return (await storedRecipes(kit.hub.page))[0];
}

test("work between two sites keeps its form whole and reads its figure again, without the greeting or the refusal", async () => {
  const orders = await kit.visit(ORDER_FORM);
  const prices = kit.site();
  await kit.browser.open(prices.put("/", priceList("9.00")));
  const [form, list] = [await tabOf(orders.origin), await tabOf(prices.origin)];
  const fill = (name, value) => ["fill", { tabId: form, ref: `textbox "${name}"`, value }];
  const click = (name) => ["click", { tabId: form, ref: `button "${name}"` }];
  const chat = await draftOf("Order a Teapot at its price", [
    click("Got it"),
    fill("Item", "Teapot"),
    ["take_snapshot", { tabId: list }],
    fill("Price", "24.50"),
    fill("Weight", "350"),
    fill("Email", "buyer"),
    click("Send"),
    fill("Email", "buyer@shop.example"),
    click("Send"),
  ]);
  await chat.page.getByText(/“Weight” seems to come from .* can't read it there again/).waitFor();
  const { steps, inputSchema } = await save(chat);
  expect(inputSchema.required).toEqual(["item", "weight", "email"]);
  expect(steps.filter((step) => step.tool === "click").map((step) => step.optional)).toEqual([true, undefined]);

  prices.put("/", priceList("11.00"));
  const result = await kit.hub.call("recipe_chore", { item: "Mug", weight: "200", email: "a@shop.example" });
  expect(result.isError, result.text).toBeUndefined();
  expect(await orders.page.evaluate("localStorage.sent")).toBe(
    "Teapot,24.50,350,buyer@shop.example,Mug,11.00,200,a@shop.example",
  );
});

test("a figure inside a sentence follows the result that gave it, and a call that never worked is named", async () => {
  const shop = await kit.offer(tool("cart", "() => ({ total: window.total ?? 178 })", READ_ONLY));
  await kit.offer(tool("note", "({ body }) => body"), tool("share", "() => { throw new Error('Sharing is off.') }"));
  const chat = await draftOf("Note the total", [["cart"], ["note", { body: "The total is $178." }], ["share"]]);
  await chat.page.getByText(/The site refused this step, so it is left out.*Sharing is off/).waitFor();
  await save(chat);
  await shop.page.evaluate("window.total = 64");
  expect((await kit.hub.call("recipe_chore", {})).text).toBe("The total is $64.");
});

test("an upload takes that day's export whatever its name, and a 1 isn't taken from a pager", async () => {
  const list = await kit.visit(`<p><span>Previous</span> <b>1</b> <a href="/2">2</a></p>
    <a id="file">Export</a><script>
      const day = (localStorage.day = Number(localStorage.day ?? 0) + 1);
      Object.assign(file, { href: "data:text/csv,day" + day, download: "day" + day + ".csv" });
    </script>`);
  const books = await kit.visit(`<label>Skip <input></label>
    <input type="file" aria-label="Sheet" onchange="localStorage.got = files[0].name">`);
  const [from, to] = [await tabOf(list.origin), await tabOf(books.origin)];
  const chat = await draftOf("Carry the export over", [
    ["take_snapshot", { tabId: from }],
    ["click", { tabId: from, ref: 'link "Export"' }],
    ["fill", { tabId: to, ref: 'textbox "Skip"', value: "1" }],
    ["upload_file", { tabId: to, ref: 'file "Sheet"', name: "day1.csv" }],
  ]);
  expect((await save(chat)).inputSchema.required).toEqual(["skip"]);
  const result = await kit.hub.call("recipe_chore", { skip: "1" });
  expect(result.isError, result.text).toBeUndefined();
  expect(await books.page.evaluate("localStorage.got")).toBe("day2.csv");
});
