import { openStored } from "../common/stored";
import * as z from "../common/zod";

export const CATEGORIES = ["Packaging", "Freight", "Timber", "Textiles", "Printing"] as const;

export const NewSupplier = z.object({
  company: z.string().trim().min(1, "Enter the company's name."),
  email: z.email("Enter a whole email address, such as orders@firm.example."),
  city: z.string().trim(),
  category: z.enum(CATEGORIES),
  days: z.coerce.number().int().min(0).max(120),
});

const Supplier = NewSupplier.extend({ code: z.string() });
export type Supplier = z.infer<typeof Supplier>;

/** The headings of the table and of the export. */
export const COLUMNS: [heading: string, key: keyof Supplier][] = [
  ["Code", "code"],
  ["Company", "company"],
  ["Email", "email"],
  ["City", "city"],
  ["Category", "category"],
  ["Days to pay", "days"],
];

const NAMES = ["Alder", "Beacon", "Cobalt", "Dune", "Ember", "Fjord", "Granite", "Heron", "Indigo"];
const CITIES = ["Bergen", "Porto", "Kraków", "Leeds", "Malmö", "Osaka", "São Paulo"];
const SEEDED = 43;

const codeAt = (index: number): string => String(index + 101).padStart(5, "0");
const pick = <Item>(items: readonly Item[], index: number): Item => items[index % items.length] as Item;

const SEEDS = Array.from({ length: SEEDED }, (_, index): Supplier => {
  const name = pick(NAMES, index);
  const category = pick(CATEGORIES, index);
  return {
    code: codeAt(index),
    company: `${name} ${category}`,
    email: `${category}@${name}.example`.toLowerCase(),
    city: pick(CITIES, index),
    category,
    days: pick([30, 14, 60, 45], index),
  };
});

export const stored = openStored("office", z.object({ added: z.array(Supplier) }), { added: [] });

/** The newest come first. */
export function findSuppliers(query: string): Supplier[] {
  const words = query.toLowerCase().split(/\s+/);
  return [...SEEDS, ...stored.get().added].reverse().filter((supplier) => {
    const text = Object.values(supplier).join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

export function addSupplier(details: z.infer<typeof NewSupplier>): Supplier {
  const all = findSuppliers("");
  const twin = all.find(({ company }) => company.toLowerCase() === details.company.toLowerCase());
  if (twin) throw new Error(`${twin.company} is already listed, as ${twin.code}. Nothing was added.`);
  const supplier = { ...details, code: codeAt(all.length) };
  stored.update({ added: [...stored.get().added, supplier] });
  return supplier;
}

/** A spreadsheet would run a cell that starts like a formula. */
const csvCell = (text: string): string => `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;

export function csvOf(suppliers: Supplier[]): string {
  const headings = COLUMNS.map(([heading]) => heading);
  const rows = suppliers.map((supplier) => COLUMNS.map(([, key]) => String(supplier[key])));
  return [headings, ...rows].map((cells) => `${cells.map(csvCell).join(",")}\r\n`).join("");
}
