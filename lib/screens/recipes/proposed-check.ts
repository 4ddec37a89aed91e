import { SUCCESS, soundsLikeRefusal } from "../../shared/calls/message-kind";
import type { Recording, Shown } from "../../shared/protocol/recording";
import { holdsPart } from "../../shared/recipes/qualifiers";
import { fold } from "../../shared/search/words";

type Text = Shown["texts"][number];

const LONGEST_CHECK = 80;
const CALENDAR_WORDS =
  "(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|January|February|March|April|May|June|July|August|September|October|November|December|[Tt]oday|[Tt]omorrow|[Yy]esterday";
/** What is quoted, a word with a figure or an address in it, a day or a month. A cell or a sentence ends there too. */
const VARYING = new RegExp(
  `“[^”]*”|"[^"]*"|«[^»]*»|„[^“]*“|「[^」]*」|[!-~]*[\\d@][!-~]*|\\b(?:${CALENDAR_WORDS})\\b|[|\\n]|[.!?。]+(?: |$)`,
  "u",
);
/** What comes before this is often a record's name, which the person may never have typed. */
const PREDICATE = /\b(was|were|has been|have been|is now) .+/;
const UNDER_WAY = /(…|\.{3})$|^(loading|saving|searching|please wait)/i;

/** The parts of a text that will be the same the next time, those that tell of success first. */
function steadyParts(text: string, values: string[]): string[] {
  const without = values
    .toSorted((a, b) => b.length - a.length)
    .reduce((rest, value) => (holdsPart(rest, value, true) ? rest.replaceAll(value, "\n") : rest), text);
  return without
    .split(VARYING)
    .map((part) => part.replace(/^[^\p{L}]+|[^\p{L}\p{M}]+$/gu, ""))
    .map((part) => PREDICATE.exec(part)?.[0] ?? part)
    .filter((part) => part.length <= LONGEST_CHECK && (part.length > 3 || /\p{Script=Han}{2}/u.test(part)))
    .sort((a, b) => Number(SUCCESS.test(b)) - Number(SUCCESS.test(a)) || b.length - a.length);
}

/**
 * The text by which a recipe knows that it worked: one that appeared after the last action, and wasn't there before.
 * `values` are what the person entered, and `clicked` the names of what they clicked.
 */
export function proposeCheck(
  { shown, before }: Pick<Recording, "shown" | "before">,
  values: string[],
  clicked: string[],
): Text | undefined {
  const texts = (shown?.texts ?? []).filter(({ text }) => !UNDER_WAY.test(text));
  const ofKind = (...kinds: Text["kind"][]): Text[] =>
    kinds.flatMap((kind) => texts.filter((one) => one.kind === kind));
  if (ofKind("error").length && !ofKind("success").length) return undefined;
  const lines = values
    .flatMap((value) => value.split("\n"))
    .map((line) => line.trim())
    .filter(Boolean);
  const holdsValue = ({ text }: Text): boolean => lines.some((value) => holdsPart(text, value));
  const isShort = ({ text }: Text): boolean => text.length < 2 * LONGEST_CHECK;
  // Any other text may be a record's own, which the next values change. Few texts on the same page are its answer.
  const mayUseAny = !values.length || (shown?.lateMs !== undefined && texts.length <= 2);
  const likeliestFirst = [
    ...ofKind("success", "notice"),
    ...ofKind("heading").filter(({ text }) => SUCCESS.test(text) && !soundsLikeRefusal(text)),
    ...ofKind("control", "link").filter(({ text }) => clicked.includes(text)),
    ...ofKind("heading", "text").filter((one) => holdsValue(one) && isShort(one) && !one.text.includes("|")),
    ...(mayUseAny ? ofKind("heading", "text") : []),
    ...ofKind("control"),
  ];
  const known = fold(before);

  for (const { text, kind } of likeliestFirst) {
    const part = steadyParts(text, lines).find((one) => !known.includes(fold(one)));
    if (part) return { text: part, kind };
  }
  return undefined;
}
