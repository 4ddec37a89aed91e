import { z } from "zod";
import type { JsonObject } from "../../shared/util/json";
import { allOf, type Element, Id, inputsOf } from "./elements";
import { invalid } from "./errors";
import { ignoredFields, parseElements } from "./parse";

export const Patch = z.looseObject({
  id: Id.optional(),
  remove: z.boolean().optional(),
  append: z.array(z.unknown()).optional(),
});
export type Patch = z.infer<typeof Patch>;

export interface Patched {
  elements: Element[];
  /** The inputs whose value the client has set, which replaces what the person entered. */
  reset: string[];
}

/** The IDs of the inputs that are given a value. */
export const withValue = (elements: Element[]): string[] =>
  inputsOf(elements).flatMap(({ id, value }) => (value === undefined ? [] : [id]));

const replace = (elements: Element[], id: string, others: Element[]): Element[] =>
  elements.flatMap((element) => {
    if (element.id === id) return others;
    return "children" in element ? { ...element, children: replace(element.children, id, others) } : element;
  });

function applyPatch(elements: Element[], patch: Patch, at: string[]): Element[] {
  const { id, remove, append, ...fields } = patch;
  const fail = (field: string, message: string): never => {
    throw invalid([{ path: [...at, field], message }]);
  };
  const parseAppended = (given: unknown[]): Element[] => parseElements(given, (path) => [...at, "append", ...path]);
  if (id === undefined) {
    const isAppend = append && !remove && !Object.keys(fields).length;
    return isAppend ? [...elements, ...parseAppended(append)] : fail("id", "Is required.");
  }

  const old = allOf(elements).find((element) => element.id === id);
  if (!old) return fail("id", `The view has no element with the ID "${id}".`);
  if (remove) return replace(elements, id, []);
  const merged: JsonObject = { ...old, ...fields };
  if (append) {
    const list = merged.kind === "table" ? "rows" : "children";
    const held = merged[list];
    if (!Array.isArray(held))
      return fail("append", "Only a table, a group, tabs, a collapsible or a menu can be added to.");
    merged[list] = [...held, ...(list === "rows" ? append : parseAppended(append))];
  }
  const parsed = parseElements([merged], (path) => [...at, ...path.slice(1)]);
  const [unknown] = Object.keys(fields).filter((name) => ignoredFields([merged], parsed).includes(`${id}.${name}`));
  if (unknown) fail(unknown, `A ${merged.kind} element has no such field.`);
  return replace(elements, id, parsed);
}

/** Applies all the patches, or throws a `ViewError` that names the bad one. */
export function applyPatches(before: Element[], patches: Patch[]): Patched {
  const patched = patches.reduce((all, patch, index) => applyPatch(all, patch, ["patches", String(index)]), before);
  return {
    elements: parseElements(patched, () => ["patches"]),
    reset: patches.flatMap((patch) => (patch.id !== undefined && "value" in patch ? [patch.id] : [])),
  };
}
