/** What a demo site has stored. Nothing is, until something changes. */
const stateOf = (page, key) => page.evaluate((name) => JSON.parse(localStorage.getItem(name))?.state, key);
const cartOf = async (shop) =>
  ((await stateOf(shop, "shop"))?.items ?? []).map((line) => `${line.quantity} ${line.productId}`).join();
const noteOf = async (notes, title) =>
  (await stateOf(notes, "notes"))?.notes.find((note) => note.title === title)?.body ?? "";

/** Each is judged by what the sites hold afterwards, never by what the model says. The last site is the current tab. */
export const TASKS = [
  {
    sites: ["shop"],
    request: "Add two mugs to my cart.",
    isDone: async ({ shop }) => (await cartOf(shop)) === "2 mug",
  },
  {
    sites: ["notes"],
    request: 'Create a note titled "Groceries" that says "Buy milk".',
    isDone: async ({ notes }) => /buy milk/i.test(await noteOf(notes, "Groceries")),
  },
  {
    sites: ["shop"],
    request: "Find the cheapest product of the category decor, and add one to my cart.",
    isDone: async ({ shop }) => (await cartOf(shop)) === "1 vase",
  },
  {
    sites: ["notes"],
    request: 'Add the line "Serve with sesame" to my note about miso noodles.',
    isDone: async ({ notes }) => /white miso.*serve with sesame/is.test(await noteOf(notes, "Miso noodles")),
  },
  {
    sites: ["notes", "shop"],
    request: 'Look up the price of the teapot in the shop, and save it in a new note titled "Teapot".',
    isDone: async ({ notes }) => /\b68\b/.test(await noteOf(notes, "Teapot")),
  },
];
