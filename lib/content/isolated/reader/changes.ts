import { LONGEST_CHANGES } from "../../../shared/protocol/reader";
import { shorten } from "../../../shared/util/format";
import { headOf } from "./elements";
import { focusedElement } from "./geometry";
import type { Line } from "./lines";
import { lookNotes, watchLooks } from "./looks";
import { messageBoxes } from "./messages";
import { outlineOf } from "./outline";
import { lastTarget } from "./references";
import { indented } from "./snapshot";
import { ancestorsOf, isElement, membersOf, squeeze } from "./tree";

const CHANGES_LENGTH = 2000;
/** Kept free for the two notes at the end. */
const NOTES_LENGTH = 350;
const NAMED_AS_GONE = 4;
const TEXT_LENGTH = 500;
const FEW_SHIFTED = 8;
const URGENT = "dialog, [role=dialog], [role=alertdialog], [aria-modal=true], .modal, [role=alert], [role=status]";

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
  watchLooks(lastTarget());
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

/** The lines that stand in a dialog, an error or a notice. Messages come first, since a dialog may be long. */
function urgentAmong(lines: Line[]): Line[] {
  // Looking for messages is slow, and one short line is first and whole anyway.
  if (lines.length < 2 && lines.every(({ text }) => text.length <= TEXT_LENGTH)) return [];
  const messages = new Set<Node>(messageBoxes());
  const boxesOf = ({ element }: Line): HTMLElement[] => ancestorsOf(element).filter(isElement);
  const inDialog = new Set(lines.filter((line) => boxesOf(line).some((box) => membersOf(box).matches(URGENT))));
  const inMessage = lines.filter((line) => boxesOf(line).some((box) => messages.has(box)));
  const isLong = [...inDialog].map(indented).join().length > CHANGES_LENGTH;
  return [...new Set([...inMessage.filter((line) => isLong || !inDialog.has(line)), ...inDialog])];
}

/** As many of the lines as fit in `room` characters. */
function fitting(texts: string[], room: number): string[] {
  let used = 0;
  return texts
    .filter((text) => text.length < room)
    .filter((text) => {
      used += text.length + 1;
      return used <= room;
    });
}

/** Leaves out the lines at both ends that are as they were, which on a large page is nearly all. */
function differingParts(now: Line[], before: Line[]): [Line[], Line[]] {
  const isSame = (a?: Line, b?: Line): boolean => a?.element === b?.element && a?.text === b?.text;
  const shortest = Math.min(now.length, before.length);
  let start = 0;
  let end = 0;
  while (start < shortest && isSame(now[start], before[start])) start++;
  while (start + end < shortest && isSame(now.at(-1 - end), before.at(-1 - end))) end++;
  return [now.slice(start, now.length - end), before.slice(start, before.length - end)];
}

function compareLines(): { added: Line[]; gone: Line[] } {
  const [now, before] = differingParts(outlineOf(true), remembered);
  const fresh = new Set(without(now, before));
  const lost = new Set(without(before, now));
  const moved = new Set(
    reordered(
      now.filter((line) => !fresh.has(line)),
      before.filter((line) => !lost.has(line)),
    ),
  );
  const shifted = onlyShifted([...fresh], [...lost]);
  const added = now.filter((line) => (fresh.has(line) || moved.has(line)) && !shifted.has(line));
  const changed = new Set([...fresh].map(({ element }) => element));
  const gone = [...lost].filter(({ element }) => !changed.has(element));
  return { added, gone };
}

function wordChanges(added: Line[], gone: Line[]): string[] {
  const selected = selectedText();
  const selection =
    selected && selected !== selectedBefore ? [`(Selected: ${JSON.stringify(shorten(selected, 200))})`] : [];
  const urgent = new Set(urgentAmong(added));
  const first = fitting([...urgent].map(indented), LONGEST_CHANGES - CHANGES_LENGTH);
  const others = added
    .filter((line) => !urgent.has(line))
    .map((line) =>
      indented(line.role === "text" ? { ...line, text: JSON.stringify(shorten(line.name, TEXT_LENGTH)) } : line),
    )
    .filter((text) => text.length <= CHANGES_LENGTH / 2);
  const rest = fitting(others, CHANGES_LENGTH - NOTES_LENGTH - [...first, ...selection].join().length);
  const more = added.length - first.length - rest.length;
  const moreNote = more ? [`(${more} more new or changed; take_snapshot has them)`] : [];
  return [...first, ...selection, ...rest, ...moreNote, ...goneNote(gone)];
}

/** The lines that have changed since `remember`. An element that only lights up has none. */
export function changes(): string {
  const { added, gone } = compareLines();
  return wordChanges(added, gone).join("\n");
}

/** The changed lines, and the changes of class or colour that no line shows. */
export function describeChanges(): string {
  const { added, gone } = compareLines();
  return [...wordChanges(added, gone), ...lookNotes([...added, ...gone])].join("\n");
}
