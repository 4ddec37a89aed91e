import { RECIPE_PREFIX } from "../../shared/protocol/contract";
import { wordValue } from "../../shared/tools/phrases";
import { head } from "../../shared/util/format";
import type { JsonObject } from "../../shared/util/json";

const MAX_FIELDS = 40;
const MAX_LABEL_LENGTH = 80;
const MAX_VALUE_LENGTH = 400;

export interface Field {
  label: string;
  text: string;
  /** How many characters of the value are not in `text`. */
  cut: number;
}

/** `first_name` and `firstName` give "First name". */
export function titleOfName(key: string): string {
  if (key === "url") return "Address";
  const words = key.replace(/([a-z])([A-Z])/g, (_, end, start) => `${end} ${start.toLowerCase()}`).replaceAll("_", " ");
  return words.replace(/\bid\b/, "ID").replace(/^[a-z]/, (first) => first.toUpperCase());
}

/** For a tool that has no title. */
export const titleOfTool = (name: string): string =>
  titleOfName(name.startsWith(RECIPE_PREFIX) ? name.slice(RECIPE_PREFIX.length) : name);

// Any object that gets here has nothing in it.
const textOf = (value: unknown): string => (typeof value === "object" ? "" : wordValue(value));

/** Arguments as labelled values, in their own order. A nested one is labelled with its whole path. */
export function fieldsOf(values: JsonObject): { fields: Field[]; isCut: boolean } {
  const fields: Field[] = [];
  const childrenOf = (value: object, path: string): [label: string, value: unknown][] =>
    Object.entries(value)
      .slice(0, MAX_FIELDS + 1)
      .map(([key, child]) => {
        if (Array.isArray(value)) return [`${path} ${Number(key) + 1}`, child];
        return [path ? `${path} › ${titleOfName(key)}` : titleOfName(key), child];
      });
  // A stack rather than recursion, since a client chooses how deep its arguments are.
  const waiting = childrenOf(values, "").reverse();
  while (waiting.length && fields.length < MAX_FIELDS) {
    const [path = "", value] = waiting.pop() ?? [];
    const label = path.length > MAX_LABEL_LENGTH ? `${head(path, MAX_LABEL_LENGTH)}…` : path;
    const children = value && typeof value === "object" ? childrenOf(value, label) : [];
    waiting.push(...children.reverse());
    if (children.length) continue;
    const whole = textOf(value);
    const text = head(whole, MAX_VALUE_LENGTH);
    fields.push({ label, text, cut: whole.length - text.length });
  }
  return { fields, isCut: waiting.length > 0 };
}
