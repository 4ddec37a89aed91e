import { attempt, byId, element, parseInput, redraw, valuesOf } from "../common/dom";
import {
  addToCart,
  available,
  checkout,
  Delivery,
  getCart,
  type Line,
  type Order,
  removeFromCart,
  SHIPPING_PRICES,
  shop,
} from "./cart";
import { CATEGORIES, type Product, searchProducts } from "./catalog";

const SVG = "http://www.w3.org/2000/svg";

const query = byId<HTMLInputElement>("query");
const category = byId<HTMLSelectElement>("category");
const form = byId<HTMLFormElement>("checkout");
const problem = byId("problem");

const dollars = (amount: number): string => `$${amount}`;
const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

function drawing({ id, glaze }: Product): SVGElement {
  const svg = document.createElementNS(SVG, "svg");
  svg.appendChild(document.createElementNS(SVG, "use")).setAttribute("href", `/pottery.svg#${id}`);
  svg.style.color = glaze;
  svg.ariaHidden = "true";
  return svg;
}

function productCard(product: Product): HTMLElement {
  const soldOut = available(product) < 1;
  const add = element(
    "button",
    {
      id: `add-${product.id}`,
      ariaLabel: soldOut ? null : `Add ${product.name}`,
      disabled: soldOut,
      onclick: () => attempt(problem, () => addToCart(product.id, 1)),
    },
    soldOut ? "Sold out" : "Add",
  );
  return element(
    "li",
    { className: "card product" },
    drawing(product),
    element("h2", {}, product.name),
    element("p", { className: "muted" }, product.description),
    element("div", { className: "row" }, element("strong", {}, dollars(product.price)), add),
  );
}

function cartLine({ productId, name, quantity, amount }: Line): HTMLElement {
  const onclick = (): void => attempt(problem, () => removeFromCart(productId, 1));
  return element(
    "li",
    { className: "row" },
    element("div", {}, `${quantity} × ${name}`, element("p", { className: "muted" }, dollars(amount))),
    element("button", { id: `remove-${productId}`, type: "button", ariaLabel: `Remove one ${name}`, onclick }, "−"),
  );
}

function orderLine({ orderId, total, items, address, shipping }: Order): HTMLElement {
  const contents = items.map(({ quantity, name }) => `${quantity} × ${name}`).join(", ");
  return element(
    "li",
    {},
    element("strong", {}, `${orderId} · ${dollars(total)}`),
    element("p", { className: "muted" }, `${contents}. ${capitalized(shipping)} to ${address.name}, ${address.city}.`),
  );
}

function draw(): void {
  const found = searchProducts({ query: query.value, category: category.value });
  redraw(byId("products"), found.map(productCard));
  byId("no-products").hidden = found.length > 0;

  const { items, subtotal } = getCart();
  redraw(byId("lines"), items.map(cartLine));
  byId("cart-link").textContent = `Cart · ${items.reduce((count, line) => count + line.quantity, 0)}`;
  byId("subtotal").textContent = dollars(subtotal);
  byId("empty-cart").hidden = items.length > 0;
  form.hidden = !items.length;

  const { orders } = shop.get();
  redraw(byId("orders"), orders.map(orderLine));
  byId("history").hidden = !orders.length;
}

export function showShop(): void {
  category.append(...CATEGORIES.map((name) => new Option(capitalized(name), name)));
  for (const [name, price] of Object.entries(SHIPPING_PRICES))
    byId("shipping").append(new Option(`${capitalized(name)}, ${dollars(price)}`, name));
  query.addEventListener("input", draw);
  category.addEventListener("change", draw);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const { shipping, ...address } = valuesOf(form);
    attempt(problem, () => checkout(parseInput(Delivery, { address, shipping })));
  });
  shop.watch(draw);
}
