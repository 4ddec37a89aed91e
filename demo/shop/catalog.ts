export const CATEGORIES = ["drinkware", "tableware", "decor"] as const;

export interface Product {
  /** Also names its drawing in pottery.svg. */
  id: string;
  name: string;
  description: string;
  category: (typeof CATEGORIES)[number];
  /** Whole US dollars. */
  price: number;
  /** How many there were before any order. */
  made: number;
  glaze: string;
}

export const PRODUCTS: Product[] = [
  {
    id: "mug",
    name: "Morning mug",
    description: "Rust glaze. Holds 350 ml of coffee.",
    category: "drinkware",
    price: 24,
    made: 40,
    glaze: "#c8643c",
  },
  {
    id: "teapot",
    name: "Garden teapot",
    description: "Green glaze, cane handle. Tea for four.",
    category: "drinkware",
    price: 68,
    made: 8,
    glaze: "#5f8f78",
  },
  {
    id: "bowl",
    name: "Noodle bowl",
    description: "Blue glaze. Deep enough for ramen.",
    category: "tableware",
    price: 32,
    made: 24,
    glaze: "#4f70a8",
  },
  {
    id: "plate",
    name: "Supper plate",
    description: "Yellow glaze, raw rim. 26 cm across.",
    category: "tableware",
    price: 28,
    made: 30,
    glaze: "#d6a03a",
  },
  {
    id: "vase",
    name: "Bud vase",
    description: "Plum glaze. Made for a single stem.",
    category: "decor",
    price: 36,
    made: 12,
    glaze: "#96608a",
  },
  {
    id: "planter",
    name: "Sill planter",
    description: "Pink glaze, with a saucer to drain into.",
    category: "decor",
    price: 42,
    made: 5,
    glaze: "#cf8378",
  },
];

export function productById(id: string): Product {
  const product = PRODUCTS.find((candidate) => candidate.id === id);
  if (!product) throw new Error(`There is no product "${id}". Take an id from search_products.`);
  return product;
}

export interface Search {
  query?: string;
  category?: string;
  maxPrice?: number;
}

export function searchProducts({ query = "", category, maxPrice = Infinity }: Search): Product[] {
  // Without its last "s", "mugs" finds the mug.
  const words = query
    .toLowerCase()
    .split(/\s+/)
    .map((word) => word.replace(/(?<=..)s$/, ""));
  return PRODUCTS.filter((product) => {
    const text = `${product.name} ${product.description} ${product.category}`.toLowerCase();
    const fits = (!category || product.category === category) && product.price <= maxPrice;
    return fits && words.every((word) => text.includes(word));
  });
}
