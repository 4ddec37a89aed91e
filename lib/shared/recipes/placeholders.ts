import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { isInexact, isObject, type JsonObject, parseJson } from "../util/json";
import type { ToolStep } from "./recipe";

/** Other text in double braces, such as a wiki's template, is only text. */
export const PLACEHOLDER = /\{\{\s*((?:input|steps)\.[^{}]*?)\s*\}\}/g;

/** A `ref` as its role, its name and whatever follows that. A placeholder may fill only the name. */
export const NAMED_REF = /^([a-z-]*) ?"((?:[^"\\]|\\.)*)"(.*)$/s;

/** The kind of `ref` whose name is a value that someone chooses. */
export const CHOICE = /^(option|radio|menuitemradio) "(.*)"$/s;

/** Such as `["input", "title"]` or `["steps", "2", "id"]`. */
export type Path = string[];

export const placeholderFor = (path: Path): string => `{{${path.join(".")}}}`;

export const pathsIn = (text: string): Path[] =>
  [...text.matchAll(PLACEHOLDER)].map(([, path = ""]) => path.split("."));

/** The path of a placeholder that is alone in its string. */
export function wholePath(text: unknown): Path | undefined {
  if (typeof text !== "string") return undefined;
  const [first] = text.matchAll(PLACEHOLDER);
  return first?.[0] === text ? first[1]?.split(".") : undefined;
}

/** Every value that is neither an object nor a list, with the keys that lead to it. */
export function* leavesOf(value: unknown, path: Path = []): Generator<[Path, unknown]> {
  if (typeof value !== "object" || value === null) yield [path, value];
  else for (const [key, child] of Object.entries(value)) yield* leavesOf(child, [...path, key]);
}

export const valueAt = (root: unknown, path: Path): unknown =>
  path.reduce(
    (value, key) =>
      typeof value === "object" && value && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined,
    root,
  );

/** A copy in which each leaf is what `replace` gives. A property for which that is undefined is left out. */
export function mapLeaves(value: unknown, replace: (leaf: unknown, path: Path) => unknown, path: Path = []): unknown {
  if (Array.isArray(value)) return value.map((child, index) => mapLeaves(child, replace, [...path, String(index)]));
  if (!isObject(value)) return replace(value, path);
  const entries = Object.entries(value).map(([key, child]) => [key, mapLeaves(child, replace, [...path, key])]);
  return Object.fromEntries(entries.filter(([, child]) => child !== undefined));
}

/** A number that is too long for a double stays text, since a rounded ID would name another record. */
const keepingDigits = (_key: string, value: unknown, { source = "" } = {}): unknown =>
  typeof value === "number" && isInexact(source) ? source : value;

/** What `{{steps.N}}` stands for: a result's JSON, or else its text. */
export function valueOfResult({ structuredContent, content }: CallToolResult): unknown {
  if (structuredContent) return structuredContent;
  const texts = content.flatMap((part) => (part.type === "text" ? [part.text] : []));
  const [first = ""] = texts;
  const parsed = parseJson(first);
  if (typeof parsed === "object") return JSON.parse(first, keepingDigits);
  // A text such as "1.10" would lose a digit as a number.
  return JSON.stringify(parsed) === texts.join("\n") ? parsed : texts.join("\n");
}

/** A step can't be filled in. The message says why. */
export class Unfillable extends Error {}

/** The name in a choice's `ref`, which is written as a JSON string. */
export function nameOfChoice(quoted: string): string {
  try {
    return JSON.parse(`"${quoted}"`);
  } catch {
    return quoted;
  }
}

/** Fills a step's placeholders in one pass, so that a value is never read as one. Throws `Unfillable`. */
export function fillArguments(step: ToolStep, lookUp: (path: Path) => unknown): JsonObject {
  function need(path: Path): unknown {
    const value = lookUp(path);
    if (value === undefined) throw new Unfillable(`There is no value for ${placeholderFor(path)}.`);
    return value;
  }
  const fillText = (text: string, encode = (value: string): string => value): string =>
    text.replace(PLACEHOLDER, (_all, path: string) => {
      const value = need(path.split("."));
      // A search that found nothing would otherwise have the word "null" typed or opened.
      if (value === null) throw new Unfillable(`{{${path}}} is null, so there is no text for it.`);
      return encode(typeof value === "string" ? value : JSON.stringify(value));
    });

  function fillSiteTool(text: string): unknown {
    const path = wholePath(text);
    if (!path) return fillText(text);
    // An optional parameter that wasn't given is left out of the site's call too.
    return path[0] === "input" ? lookUp(path) : need(path);
  }

  function fillUrl(text: string): string {
    const url = fillText(text, (value) => encodeURIComponent(value.toWellFormed()));
    const dotSegments = (given: string): number => given.split(/[?#]/)[0]?.match(/\/\.\.?(?=\/|$)/g)?.length ?? 0;
    // A browser reads "." and ".." in a path as folders to move to, even when they are percent-encoded.
    if (dotSegments(url) > dotSegments(text)) throw new Unfillable(`A part of a URL's path can't be "." or "..".`);
    return url;
  }

  function fillAction(text: string, key: string | undefined): unknown {
    if (!pathsIn(text).length) return text;
    if (key === "url") return fillUrl(text);
    const [, role, quoted, rest = ""] = (key === "ref" && (CHOICE.exec(text) ?? NAMED_REF.exec(text))) || [];
    if (quoted !== undefined) {
      const name = fillText(nameOfChoice(quoted));
      // An empty name would take an element that has none.
      if (!name.trim()) throw new Unfillable(`${text} is empty, so it names no element.`);
      return `${role} ${JSON.stringify(name)}${rest}`.trim();
    }
    const path = wholePath(text);
    if (key === "value" && path && typeof need(path) !== "object") return need(path);
    const filled = fillText(text);
    // Without it, the step would take whichever element is there.
    if (key === "near" && !filled.trim()) throw new Unfillable(`${text} is empty, so it names no element.`);
    return filled;
  }

  return mapLeaves(step.arguments, (leaf, [key]) => {
    if (typeof leaf !== "string") return leaf;
    return step.origin ? fillSiteTool(leaf) : fillAction(leaf, key);
  }) as JsonObject;
}
