import { shorten } from "../../../shared/util/format";
import { headOf } from "./elements";
import { focusedElement } from "./geometry";
import type { Line } from "./lines";
import { outlineOf } from "./outline";
import { indented } from "./snapshot";
import { squeeze } from "./tree";

const CHANGES_LENGTH = 2000;
/** Kept free for the two notes at the end. */
const NOTES_LENGTH = 350;
const NAMED_AS_GONE = 4;
const FEW_SHIFTED = 8;

let remembered: Line[] = [];
let selectedBefore = "";

/** A selection inside a field counts as collapsed, so this never gives a secret. */
function selectedText(): string {
  const selection = focusedElement()?.ownerDocument.getSelection();
  return selection && !selection.isCollapsed ? squeeze(selection.toString()) : "";
}

export function remember(): void {
  remembered = outlineOf();
  selectedBefore = selectedText();
}

/** The lines that `others` lacks. Of equal lines, those of the same element are paired first. */
function without(lines: Line[], others: Line[]): Line[] {
  const byText = Map.groupBy(others, ({ text }) => text);
  const byElement = Map.groupBy(others, ({ element }) => element);
  const paired = new Set<Line>();
  const pair = (twin: Line | undefined): boolean => !!twin && !!paired.add(twin);
  const takeEqual = (text: string): Line | undefined => {
    const equal = byText.get(text) ?? [];
    while (paired.has(equal.at(-1) as Line)) equal.pop();
    return equal.pop();
  };
  return lines
    .filter(
      ({ element, text }) => !pair(byElement.get(element)?.find((other) => other.text === text && !paired.has(other))),
    )
    .filter(({ text }) => !takeEqual(text));
}

/** The stretch of `now` in which the same lines stand in another order, as after a sort or a drag. */
function reordered(now: Line[], before: Line[]): Line[] {
  const differs = (line: Line, index: number): boolean => line.text !== before[index]?.text;
  const first = now.findIndex(differs);
  return first < 0 ? [] : now.slice(first, now.findLastIndex(differs) + 1);
}

/** A scroll moves every shape, and listing those moves would crowd out the real changes. */
function onlyShifted(fresh: Line[], lost: Line[]): Set<Line> {
  const withoutPlace = ({ text }: Line): string => text.replace(/ at=\S+/, "");
  const before = new Set(lost.map(withoutPlace));
  const shifted = fresh.filter((line) => before.has(withoutPlace(line)) && withoutPlace(line) !== line.text);
  return new Set(shifted.length > FEW_SHIFTED ? shifted : []);
}

function goneNote(gone: Line[]): string[] {
  if (!gone.length) return [];
  const heads = gone
    .slice(0, NAMED_AS_GONE)
    .map(({ role, name }) => (role === "text" ? JSON.stringify(shorten(name, 40)) : headOf(role, shorten(name, 40))));
  const more = gone.length - heads.length;
  return [shorten(`(Gone: ${heads.join(", ")}${more ? `, and ${more} more` : ""})`, NOTES_LENGTH - 80)];
}

export function changes(): string {
  const now = outlineOf(true);
  const fresh = new Set(without(now, remembered));
  const lost = new Set(without(remembered, now));
  const moved = new Set(
    reordered(
      now.filter((line) => !fresh.has(line)),
      remembered.filter((line) => !lost.has(line)),
    ),
  );
  const shifted = onlyShifted([...fresh], [...lost]);
  const added = now.filter((line) => (fresh.has(line) || moved.has(line)) && !shifted.has(line));
  const changed = new Set([...fresh].map(({ element }) => element));
  const gone = [...lost].filter(({ element }) => !changed.has(element));
  const selected = selectedText();
  const shown =
    selected && selected !== selectedBefore ? [`(Selected: ${JSON.stringify(shorten(selected, 200))})`] : [];
  let room = CHANGES_LENGTH - NOTES_LENGTH - shown.join().length;
  let more = added.length;
  for (const line of added) {
    const text = indented(line.role === "text" ? { ...line, text: JSON.stringify(shorten(line.name, 500)) } : line);
    if (text.length > CHANGES_LENGTH / 2) continue;
    room -= text.length + 1;
    if (room < 0) break;
    shown.push(text);
    more--;
  }
  const moreNote = more ? [`(${more} more new or changed; take_snapshot has them)`] : [];
  return [...shown, ...moreNote, ...goneNote(gone)].join("\n");
}
