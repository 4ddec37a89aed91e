import { fold } from "../search/words";

/** What may end a `ref`, in square brackets, where a role, a name and `near` don't say which element is meant. */
export interface Qualifier {
  /** `[name=email]`: the field's `name` in its form. */
  field?: string;
  /** `[2 of 3]`: its place among its twins. With another number of twins, it is none of them. */
  place?: { index: number; count: number };
  /** The name, or `near`, may be whole words of a longer text. `in short`: the name's last word may be cut too. */
  part?: string;
  /** `[1 after]`: the text that comes so many texts after `near`, whatever it says. */
  after?: number;
}

const QUALIFIED =
  /^([a-z-]+(?: ".*")?|".*") \[(?:name=([^"]+)|(\d+) of (\d+)|(in part|in short|near in part)|(\d+) after)\]$/s;

/** A `ref` without its qualifier, and what that says. `suffix` is the qualifier as it was written. */
export function splitRef(ref: string): Qualifier & { head: string; suffix: string } {
  const [, head = ref, field, position, count, part, after] = QUALIFIED.exec(ref) ?? [];
  return {
    head,
    suffix: ref.slice(head.length),
    field,
    place: position ? { index: Number(position) - 1, count: Number(count) } : undefined,
    part,
    after: after ? Number(after) : undefined,
  };
}

/** Whether `part` is whole words of `text`, or with `mayCut` their start. A number is never cut, since "Order 1" isn't "Order 12". */
export function holdsPart(text: string, part: string, mayCut = false): boolean {
  const wanted = fold(part);
  const [first = "", ...rest] = fold(text).split(wanted);
  const cutsWord = (before: string): boolean => /^[a-z\d]{2}$/.test(before.slice(-1) + wanted.slice(0, 1));
  const cutsNumber = (after: string): boolean => /^\d[.,]?\d/.test(wanted.slice(-1) + after);
  const cutsEnd = (after: string): boolean =>
    cutsNumber(after) || (!mayCut && /^[a-z\d]{2}$/.test(wanted.slice(-1) + after.slice(0, 1)));
  return !!wanted && rest.some((after, index) => !cutsWord(rest[index - 1] ?? first) && !cutsEnd(after));
}
