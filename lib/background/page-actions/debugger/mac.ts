import type { TabWork } from "../engine/work";
import type { Chord } from "./keys";
import { parseChord } from "./keys";

/** What a shortcut with Control is called on a Mac, where Control+a moves the caret. */
const ON_MAC: Record<string, string> = {
  a: "Meta+a",
  b: "Meta+b",
  i: "Meta+i",
  u: "Meta+u",
  z: "Meta+z",
  y: "Meta+Shift+z",
  home: "Meta+ArrowUp",
  end: "Meta+ArrowDown",
  arrowleft: "Alt+ArrowLeft",
  arrowright: "Alt+ArrowRight",
  backspace: "Alt+Backspace",
  delete: "Alt+Delete",
};

/** The chord that does on a Mac what this one does elsewhere. */
export function chordOnMac(chord: Chord): Chord {
  const [modifier, other] = chord.modifiers.filter((name) => name !== "Shift");
  const same = modifier === "Control" && !other && ON_MAC[chord.key.key.toLowerCase()];
  return same ? parseChord(chord.modifiers.includes("Shift") ? `Shift+${same}` : same) : chord;
}

/** The page is asked, since its editors choose their shortcuts by what it says. */
export async function isMac(work: TabWork): Promise<boolean> {
  const asked = { expression: "navigator.platform", returnByValue: true };
  const { result } = await work.send<{ result: { value?: unknown } }>("Runtime.evaluate", asked);
  return String(result.value).startsWith("Mac");
}
