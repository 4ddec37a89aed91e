export type DecimalMark = "." | ",";

const CURRENCY = /[A-Z]{0,3}\p{Sc}|\b(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|kr|Rs|Fr)(?![a-z])\.?/u;
const AMOUNT = /^(\(?)[+~≈]?(-?)\s*([.,]?\d(?:[\d.,'’ ]*\d)?(?:e[+-]?\d+)?)\s*([^\d()-]*)\)?\s*([-%]?)$/;
const INDIAN_GROUPS = /^\d\d?(,\d\d)+,\d{3}/;
const SCALES = new Map(
  ["k K kB KB", "m M MB", "bn B GB", "T TB"].flatMap((names, index) =>
    names.split(" ").map((name) => [name, 1000 ** (index + 1)]),
  ),
);

/** That of the browser's language. */
export const ownDecimalMark = (): DecimalMark => ((0.5).toLocaleString().includes(",") ? "," : ".");

/** Undefined unless the digits are grouped as they would be with this decimal mark. */
export function numberWith(text: string, mark: DecimalMark): number | undefined {
  const groups = `[${mark === "." ? "," : "."} '’\\u00a0\\u202f]`;
  const shape = new RegExp(`^[+-]?(\\d*|[1-9]\\d{0,2}(${groups}\\d{3})+)(\\${mark}\\d+)?$`);
  return /\d/.test(text) && shape.test(text)
    ? Number(text.replace(new RegExp(groups, "g"), "").replace(",", "."))
    : undefined;
}

/** With ASCII digits, spaces and minus signs. */
export const plainDigits = (text: string): string => text.normalize("NFKC").replace(/[−–]/g, "-").trim();

/** `mark` settles only what could mean two numbers, such as 1,299. */
export function numberIn(text: string, mark: DecimalMark): number | undefined {
  if (/^[+-]?\d+(\.\d+)?e[+-]?\d+$/i.test(text)) return Number(text);
  const digits = text.replace(INDIAN_GROUPS, (whole) => whole.replaceAll(",", ""));
  return numberWith(digits, mark) ?? numberWith(digits, mark === "." ? "," : ".");
}

function partsOf(text: string): { digits: string; sign: number; unit: string } | undefined {
  // The pattern backtracks, and a cell may be megabytes long.
  const found = text.length < 50 && AMOUNT.exec(plainDigits(text).replace(CURRENCY, "").trim());
  if (!found) return undefined;
  const [, bracket, minus, digits = "", unit = "", last] = found;
  return { digits, sign: bracket || minus || last === "-" ? -1 : 1, unit: unit.replace("%", "").trim() };
}

/**
 * What each cell of a column amounts to, or NaN. The whole column says which decimal mark it uses.
 * Cells with a unit count only if they all have the same one.
 */
export function amountsIn(cells: string[]): number[] {
  const parts = cells.map(partsOf);
  const found = parts.filter((part) => part !== undefined);
  const fitting = (mark: DecimalMark): number =>
    found.filter(({ digits }) => numberWith(digits, mark) !== undefined).length;
  const lead = fitting(",") - fitting(".");
  const likeliest = cells.some((cell) => /\d\s€/.test(cell)) ? "," : ownDecimalMark();
  const mark = lead ? (lead > 0 ? "," : ".") : likeliest;
  const units = new Set(found.map(({ unit }) => unit).filter((unit) => unit && !SCALES.has(unit)));
  const areBytes = found.some(({ unit }) => /^[kKMGT]B$/.test(unit));
  return parts.map((part) => {
    if (!part || (units.size > 1 && units.has(part.unit))) return Number.NaN;
    const scale = areBytes && part.unit === "B" ? 1 : (SCALES.get(part.unit) ?? 1);
    return part.sign * scale * (numberIn(part.digits, mark) ?? Number.NaN);
  });
}
