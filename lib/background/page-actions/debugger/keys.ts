import { invalidArguments } from "../../../shared/calls/errors";

export const MODIFIERS = ["Alt", "Control", "Meta", "Shift"] as const;
export type Modifier = (typeof MODIFIERS)[number];

export interface Key {
  key: string;
  code: string;
  keyCode: number;
  text?: string;
  /** On a US keyboard it is typed with Shift. */
  isShifted?: boolean;
}

export interface Chord {
  modifiers: Modifier[];
  key: Key;
}

export type Command = [method: string, params: object];

const KEY_CODES: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Escape: 27,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index])),
};

const ALIASES: Record<string, string> = {
  ctrl: "Control",
  cmd: "Meta",
  command: "Meta",
  option: "Alt",
  return: "Enter",
  esc: "Escape",
  del: "Delete",
  space: " ",
  up: "ArrowUp",
  down: "ArrowDown",
  left: "ArrowLeft",
  right: "ArrowRight",
};

/** A US keyboard's keys other than letters: the character, that with Shift, the code and the key code. */
const SIGN_KEYS: [plain: string, shifted: string, code: string, keyCode: number][] = [
  ...[..."0123456789"].map((digit, index): (typeof SIGN_KEYS)[number] => [
    digit,
    ")!@#$%^&*(".charAt(index),
    `Digit${digit}`,
    48 + index,
  ]),
  [" ", " ", "Space", 32],
  [";", ":", "Semicolon", 186],
  ["=", "+", "Equal", 187],
  [",", "<", "Comma", 188],
  ["-", "_", "Minus", 189],
  [".", ">", "Period", 190],
  ["/", "?", "Slash", 191],
  ["`", "~", "Backquote", 192],
  ["[", "{", "BracketLeft", 219],
  ["\\", "|", "Backslash", 220],
  ["]", "}", "BracketRight", 221],
  ["'", '"', "Quote", 222],
];

/** On macOS it is the menu bar that turns these into editing commands, and the debugger goes past it. */
const EDITING: Record<string, string> = { a: "selectAll", z: "undo", Z: "redo" };
const MOVES_WITH_META: Record<string, string> = {
  ArrowLeft: "moveToLeftEndOfLine",
  ArrowRight: "moveToRightEndOfLine",
  ArrowUp: "moveToBeginningOfDocument",
  ArrowDown: "moveToEndOfDocument",
};

function editingCommand(key: string, held: readonly Modifier[]): string | undefined {
  if (!held.includes("Meta")) return held.includes("Control") ? EDITING[key] : undefined;
  if (key === "Backspace") return "deleteToBeginningOfLine";
  const move = MOVES_WITH_META[key];
  return move && held.includes("Shift") ? `${move}AndModifySelection` : (move ?? EDITING[key]);
}

function namedKey(name: string): Key {
  const code = MODIFIERS.includes(name as Modifier) ? `${name}Left` : name;
  return { key: name, code, keyCode: KEY_CODES[name] ?? 0, text: name === "Enter" ? "\r" : undefined };
}

export function keyForCharacter(character: string): Key {
  if (character === "\n" || character === "\t") return namedKey(character === "\n" ? "Enter" : "Tab");
  const typed = { key: character, text: character };
  const upper = character.toUpperCase();
  if (/^[a-z]$/i.test(character))
    return { ...typed, code: `Key${upper}`, keyCode: upper.charCodeAt(0), isShifted: character === upper };
  const [plain, , code = "", keyCode = 0] = SIGN_KEYS.find((it) => it[0] === character || it[1] === character) ?? [];
  return { ...typed, code, keyCode, isShifted: !!plain && plain !== character };
}

function usesClipboard({ modifiers, key: { key } }: Chord): boolean {
  const isCommand = modifiers.includes("Control") || modifiers.includes("Meta");
  const isShifted = modifiers.includes("Shift");
  return (isCommand && /^(c|x|v|insert)$/i.test(key)) || (isShifted && /^(Insert|Delete)$/.test(key));
}

/** Reads "Enter", "a" or "Control+Shift+z". */
export function parseChord(given: string): Chord {
  const refuse = (message: string): never => {
    throw invalidArguments([{ path: ["key"], message }]);
  };
  const names = given.split(/\+(?=.)/).map((part) => {
    const lower = part.trim().toLowerCase();
    const known = Object.keys(KEY_CODES).find((name) => name.toLowerCase() === lower);
    return known ?? (Object.hasOwn(ALIASES, lower) ? (ALIASES[lower] as string) : part.trim() || part);
  });
  const last = names.pop() ?? "";
  const unknown = names.find((name) => !MODIFIERS.includes(name as Modifier));
  if (unknown !== undefined) refuse(`${JSON.stringify(unknown)} is no modifier. Those are ${MODIFIERS.join(", ")}.`);
  const modifiers = [...new Set(names as Modifier[])];
  const isNamed = Object.hasOwn(KEY_CODES, last);
  const isClipboardKey = /^(copy|cut|paste)$/i.test(last);
  if (!isNamed && !isClipboardKey && !/^\P{Cc}$/u.test(last))
    refuse(`${JSON.stringify(last)} is no key. Give one character, or a name such as Enter, Tab, Escape or ArrowDown.`);
  // In a chord a letter's case is only how it was written: Shift decides.
  const cased = modifiers.includes("Shift") ? last.toUpperCase() : last.toLowerCase();
  const chord = { modifiers, key: isNamed ? namedKey(last) : keyForCharacter(modifiers.length ? cased : last) };
  if (isClipboardKey || usesClipboard(chord))
    refuse("That would read or write the person's clipboard, which Tabwire never does. Use type_text or fill.");
  return chord;
}

export const maskOf = (modifiers: readonly Modifier[]): number =>
  [...new Set(modifiers)].reduce((mask, name) => mask + 2 ** MODIFIERS.indexOf(name), 0);

export function keyEvent(
  type: "down" | "up",
  { key, code, keyCode, text, isShifted }: Key,
  held: readonly Modifier[],
): Command {
  const isCommand = held.some((name) => name !== "Shift");
  const typed = type === "down" && !isCommand ? text : undefined;
  const editing = type === "down" && editingCommand(key, held);
  return [
    "Input.dispatchKeyEvent",
    {
      type: type === "up" ? "keyUp" : "keyDown",
      key,
      code,
      windowsVirtualKeyCode: keyCode,
      text: typed,
      modifiers: maskOf(isShifted ? [...held, "Shift"] : held),
      commands: editing ? [editing] : [],
    },
  ];
}

/** `commands`, between the presses and releases of the modifiers. */
export function holding(modifiers: readonly Modifier[], commands: Command[]): Command[] {
  const downs = modifiers.map((name, index) => keyEvent("down", namedKey(name), modifiers.slice(0, index + 1)));
  const ups = modifiers.map((name, index) => keyEvent("up", namedKey(name), modifiers.slice(0, index)));
  return [...downs, ...commands, ...ups.reverse()];
}

export const pressOf = ({ modifiers, key }: Chord): Command[] =>
  holding(modifiers, [keyEvent("down", key, modifiers), keyEvent("up", key, modifiers)]);
