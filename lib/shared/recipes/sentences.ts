import { traitsOf } from "../tools/traits";
import { type JsonObject, parseJson } from "../util/json";
import { splitRef } from "./qualifiers";
import type { RecipeStep } from "./recipe";

/** An element as a person knows it: by its name, without its role. `element` is as a snapshot writes it. */
export function plainName(ref: string): string {
  const { head, field, place, after } = splitRef(ref);
  if (after) return "the text";
  const name = field && !head.includes('"') ? quoteField(field) : plainHead(head);
  return place ? `${name} (${place.index + 1} of ${place.count})` : name;
}

/** The words in a field's name in its form: "due date" in `issue[due_date]`, and none in a generated one. */
export function wordsOfField(name: string): string {
  const last = /\[(\p{L}[^[\]]*)\](\[\])?$/u.exec(name)?.[1];
  return /[\da-f]{16}/.test(name) ? "" : (last?.replaceAll("_", " ") ?? name);
}

function quoteField(name: string): string {
  const words = wordsOfField(name);
  return words ? `“${words}”` : "the field";
}

function plainHead(element: string): string {
  const [, role = "", quoted] = /^(\w*) ?(".*")?$/s.exec(element.replace(/ ""$/, "")) ?? [];
  if (quoted) return `“${parseJson(quoted) ?? quoted.slice(1, -1)}”`;
  if (/^(textbox|searchbox|spinbutton|combobox)$/.test(role)) return "the field";
  return /^(page|button|link|checkbox|dialog|frame)$/.test(role) ? `the ${role}` : `“${element}”`;
}

function sentenceOf(step: RecipeStep, nameOf: (element: string) => string): string {
  if ("ask" in step) return `Hand the tab over, saying ${JSON.stringify(step.ask)}`;
  if (step.origin) return `Use ${step.tool} on ${step.origin}`;
  function name({ ref, near, x, y }: JsonObject): string {
    if (ref === undefined) return x === undefined ? "the page" : `the point ${x}, ${y}`;
    return `${nameOf(String(ref))}${near === undefined ? "" : ` near ${JSON.stringify(near)}`}`;
  }
  return traitsOf(step.tool)?.step?.sentence(step.arguments, name) ?? step.tool;
}

/** What a step does and where, without the values that it enters. Elements have their roles, as a model names them. */
export const describeStep = (step: RecipeStep): string => sentenceOf(step, (element) => `the ${element}`);

/** The same for a person. */
export const describeStepPlainly = (step: RecipeStep): string => sentenceOf(step, plainName);
