import { defineTool, type ModelContext } from "../common/webmcp";
import * as z from "../common/zod";
import { addToCart, available, Cart, checkout, Delivery, getCart, Order, removeFromCart, shop } from "./cart";
import { CATEGORIES, searchProducts } from "./catalog";

const Quantity = z.int().min(1).max(99);

const Found = z.object({
  id: z.string().describe("Pass this to add_to_cart as productId."),
  name: z.string().describe("The product's name."),
  description: z.string().describe("Its colour, size and use."),
  category: z.enum(CATEGORIES).describe("The part of the shop it is in."),
  price: z.number().describe("For one, in US dollars."),
  available: z.number().describe("How many more can be added to the cart."),
});

const ALWAYS = [
  defineTool({
    name: "search_products",
    title: "Search products",
    description: "Finds stoneware in the shop, with prices and stock. With no arguments it lists every product.",
    annotations: { readOnlyHint: true },
    input: z.object({
      query: z.string().optional().describe('Words that must all be in the name or description, such as "blue bowl".'),
      category: z.enum(CATEGORIES).optional().describe("Only products of this category."),
      maxPrice: z.number().min(0).optional().describe("The highest price for one, in US dollars."),
    }),
    output: z.object({ products: z.array(Found).describe("The products that match. Empty if none does.") }),
    run: (search) => ({
      products: searchProducts(search).map((product) => Found.parse({ ...product, available: available(product) })),
    }),
  }),
  defineTool({
    name: "get_cart",
    title: "View the cart",
    description: "Lists what is in the shopping cart, with its subtotal.",
    annotations: { readOnlyHint: true },
    input: z.object({}),
    output: Cart,
    run: getCart,
  }),
  defineTool({
    name: "add_to_cart",
    title: "Add to the cart",
    description:
      "Adds a product to the cart and returns the cart. Nothing is bought yet. While the cart has items, the tools remove_from_cart and checkout are offered too.",
    annotations: { readOnlyHint: false, destructiveHint: false },
    input: z.object({
      productId: z.string().describe('An id from search_products, such as "mug".'),
      quantity: Quantity.default(1).describe("How many to add to those already in the cart."),
    }),
    output: Cart,
    run: ({ productId, quantity }) => addToCart(productId, quantity),
  }),
];

const WHILE_CART_HAS_ITEMS = [
  defineTool({
    name: "remove_from_cart",
    title: "Remove from the cart",
    description: "Takes a product out of the cart and returns the cart. add_to_cart puts it back.",
    annotations: { readOnlyHint: false, destructiveHint: false },
    input: z.object({
      productId: z.string().describe("A productId from get_cart."),
      quantity: Quantity.optional().describe("How many to take out. Leave it out to remove them all."),
    }),
    output: Cart,
    run: ({ productId, quantity }) => removeFromCart(productId, quantity),
  }),
  defineTool({
    name: "checkout",
    title: "Place the order",
    description: "Orders everything in the cart, empties it and returns the order. An order can't be cancelled.",
    annotations: { readOnlyHint: false, destructiveHint: true, consequentialHint: true },
    input: Delivery,
    output: Order,
    run: checkout,
  }),
];

/** Offers only the tools that can succeed now, so an agent never sees `checkout` beside an empty cart. */
export function offerTools(context: ModelContext): void {
  for (const tool of ALWAYS) void context.registerTool(tool);

  let offered: AbortController | undefined;
  shop.watch(() => {
    if (!getCart().items.length) {
      offered?.abort();
      offered = undefined;
    } else if (!offered) {
      offered = new AbortController();
      for (const tool of WHILE_CART_HAS_ITEMS) void context.registerTool(tool, { signal: offered.signal });
    }
  });
}
