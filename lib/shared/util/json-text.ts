import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { shorten } from "./format";
import { isInexact } from "./json";

export interface Fault {
  path: PropertyKey[];
  /** Completes a sentence that starts with the path. */
  message: string;
}

const CAUSES: Record<string, string> = {
  InvalidNumberFormat: "this number is malformed",
  UnexpectedEndOfNumber: "this number is cut short",
  PropertyNameExpected: "a name in double quotes should come here",
  ValueExpected: "a value should come here",
  ColonExpected: "a colon is missing",
  CommaExpected: "a comma is missing before this",
  CloseBraceExpected: "a } is missing",
  CloseBracketExpected: "a ] is missing",
  EndOfFileExpected: "more follows the end of the JSON. It must all be in one list or object",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfComment: "JSON has no comments",
  UnexpectedEndOfString: "this text has no closing quote. Write a line break as \\n",
  InvalidUnicode: "\\u needs four hex digits",
  InvalidEscapeCharacter: "a backslash must be doubled, as in \\\\d",
  InvalidCharacter: "this text holds a control character. Write a tab as \\t",
};

function faultAt(text: string, offset: number, cause: string): Error {
  const lines = text.slice(0, offset).split("\n");
  return new Error(`Line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}: ${cause}.`);
}

function strayCause(found: string): string {
  const point = found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  if (/^[\s\p{Cf}]/u.test(found)) return `the invisible character U+${point} is not JSON. Delete it`;
  if (found.startsWith("```")) return "this is a Markdown fence. Delete it, and the one at the end";
  if (/^(NaN|Infinity|None|True|False|undefined)$/.test(found))
    return `JSON has no ${found}. Use a number, true, false or null`;
  return `${shorten(found, 30)} is not JSON. Names and text go in straight double quotes`;
}

function syntaxFault(text: string, code: string, offset: number, length: number): Error {
  const before = text.slice(0, offset).trimEnd();
  const found = text.slice(offset, offset + length);
  if (!found && before) return faultAt(text, before.length, "the JSON ends too early. A ] or } is missing");
  if (before.endsWith(",") && /^[\]}]$/.test(found))
    return faultAt(text, before.length - 1, `JSON allows no comma before ${found}`);
  return faultAt(text, offset, code === "InvalidSymbol" ? strayCause(found) : (CAUSES[code] ?? "this is not JSON"));
}

/** The text is sound as far as it goes, but ends inside a list or an object. */
export class UnfinishedJson extends Error {}

/** Also refuses what `JSON.parse` would silently change: a repeated name, and a number that it would round. */
export function checkSyntax(text: string, maxDepth = 64): void {
  const open: Set<string>[] = [];
  function begin(offset: number): void {
    if (open.push(new Set()) > maxDepth) throw faultAt(text, offset, `this is over ${maxDepth} levels deep`);
  }
  const end = (): unknown => open.pop();
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(name, offset) {
        if (open.at(-1)?.has(name)) throw faultAt(text, offset, `"${shorten(name, 60)}" is given twice`);
        open.at(-1)?.add(name);
      },
      onLiteralValue(value, offset, length) {
        const source = text.slice(offset, offset + length);
        if (typeof value === "number" && isInexact(source))
          throw faultAt(text, offset, `${shorten(source, 30)} is too large to keep exactly. Put it in quotes`);
      },
      onError(code, offset, length) {
        const fault = syntaxFault(text, printParseErrorCode(code), offset, length);
        const isUnfinished =
          offset + length >= text.length && (!length || (open.length > 0 && !/[\]}]/.test(text.charAt(offset))));
        throw isUnfinished ? new UnfinishedJson(fault.message) : fault;
      },
    },
    { disallowComments: true },
  );
}

/** Where `path` is in the text, or the nearest thing around it. */
function offsetOf(text: string, path: (string | number)[]): number {
  const root = parseTree(text);
  for (let length = path.length; root && length >= 0; length--) {
    const node = findNodeAtLocation(root, path.slice(0, length));
    if (node) return node.offset;
  }
  return 0;
}

/** An error that gives the line and column of `path`. */
export function faultIn(text: string, path: PropertyKey[], cause: string): Error {
  const steps = path.filter((step) => typeof step !== "symbol");
  return faultAt(text, offsetOf(text, steps), cause);
}

/** The value of JSON text in which `faultsOf` finds nothing. Otherwise it throws the first fault, with its line. */
export function readJson<T>(text: string, faultsOf: (value: unknown) => Fault[]): T {
  checkSyntax(text);
  const value = JSON.parse(text);
  const [fault, ...others] = faultsOf(value);
  if (!fault) return value;
  const { path } = fault;
  const name = path.findLast((step) => typeof step === "string");
  const subject = name === undefined ? "this" : `${name === path.at(-1) ? "" : "an item of "}"${name}"`;
  const more = others.length ? ` (and ${others.length} more to mend)` : "";
  throw faultIn(text, path, `${subject} ${fault.message}${more}`);
}
