const AMOUNT = /^([+-]?)\s?(\p{Sc}?)\s?([+-]?)([\d.,' ]*\d[.,]?)\s?([\p{Sc}%]?)$/u;
const DOT_DECIMAL = /^(\d*|[1-9]\d{0,2}(?:(?:,\d\d)*(?:[,' ]\d{3})+))(?:\.(\d*))?$/;
const COMMA_DECIMAL = /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d*))?$/;
/** A phone number, a card number, a date or a time. */
const DIGIT_GROUPS = /^[+-]?[\d ()./:_-]+$/;
const DATE_OR_ADDRESS = /^(\d{1,4}[./-]\d\d?[./-]\d{1,4}|\d{1,3}(\.\d{1,3}){3})$/;
const SHORTEST_PHONE_NUMBER = 7;
const MEANINGFUL = /[\p{L}\p{N}\p{Extended_Pictographic}]/u;

/** Masks and editors choose their own case, spaces, quotes and dashes. */
const plain = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\u200b\u200e\u200f\ufeff]/g, "")
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/\s+/g, " ")
    .trim();

interface Amount {
  sign: string;
  unit: string;
  figures: string;
  /** "1,500" has two, the English one first. They are text, so that no digit of a long number is lost. */
  readings: string[];
}

function amountOf(text: string): Amount | undefined {
  const [, outerSign, before, innerSign = "", figures = "", after = ""] = AMOUNT.exec(text) ?? [];
  const readings = [DOT_DECIMAL, COMMA_DECIMAL].flatMap((notation) => {
    const [found, whole = "", fraction = ""] = notation.exec(figures) ?? [];
    return found ? `${whole.replace(/\D/g, "").replace(/^0+/, "")}.${fraction.replace(/0+$/, "")}` : [];
  });
  if (!readings.length) return undefined;
  return { sign: outerSign || innerSign, unit: before || after, figures, readings: [...new Set(readings)] };
}

const keepsSign = (held: string, wanted: string): boolean => held === wanted || (held === "+" && !wanted);
const signOf = (text: string): string => /^\(?([+-]?)/.exec(text)?.[1] ?? "";
const groupsOf = (text: string): string[] => text.match(/\d+/g) ?? [];

function isSameAmount(held: Amount, wanted: Amount): boolean {
  if (!keepsSign(held.sign, wanted.sign) || (held.unit && wanted.unit && held.unit !== wanted.unit)) return false;
  if (held.figures === wanted.figures || held.figures.replace(/[.,]00?$/, "") === wanted.figures) return true;
  // The zeros that lead a postcode or an account number are part of it.
  if (/^0\d{2,}$/.test(wanted.figures)) return groupsOf(held.figures).join("") === wanted.figures;
  // Nothing tells whether "1,500" and "1.500" are the same.
  if (held.readings.length > 1 && wanted.readings.length > 1) return false;
  return held.readings.includes(wanted.readings[0] ?? "");
}

function isSameDigitGroups(held: string, wanted: string): boolean {
  const digits = groupsOf(wanted).join("");
  const isLong = digits.length >= SHORTEST_PHONE_NUMBER;
  const afterCountryCode = /^\+\d{1,3}[ (]+(.+)/.exec(held)?.[1];
  if (isLong && !signOf(wanted) && afterCountryCode && groupsOf(afterCountryCode).join("") === digits) return true;
  if (!keepsSign(signOf(held), signOf(wanted))) return false;
  // In "10-20" or "1/12/2026" it matters where the marks stand.
  if (DATE_OR_ADDRESS.test(wanted) || (!isLong && /\d[./:-]\d/.test(wanted)))
    return String(groupsOf(held).map(Number)) === String(groupsOf(wanted).map(Number));
  return groupsOf(held).join("") === digits;
}

/** Whether `held` is all of `wanted`, with at most some marks and spaces added. */
function onlyAddsMarks(held: string, wanted: string): boolean {
  const losesSpaces = !/\d/.test(wanted) && held.split(" ").length < wanted.split(" ").length;
  if (losesSpaces || !keepsSign(signOf(held), signOf(wanted))) return false;
  const characters = [...wanted.replaceAll(" ", "")];
  let found = 0;
  for (const character of held) {
    if (character === characters[found]) found++;
    else if (MEANINGFUL.test(character)) return false;
  }
  return found === characters.length;
}

/** Whether a field that was given `value`, and shows `holds`, has at most formatted it. */
export function meansTheSame(holds: string, value: string): boolean {
  const [held, wanted] = [plain(holds), plain(value)];
  if (held === wanted) return true;
  if (!wanted) return !MEANINGFUL.test(held);
  const [heldAmount, wantedAmount] = [amountOf(held), amountOf(wanted)];
  if (heldAmount && wantedAmount) return isSameAmount(heldAmount, wantedAmount);
  const hasFraction = wantedAmount && !wantedAmount.readings[0]?.endsWith(".");
  const areDigits = !hasFraction && /\d/.test(wanted) && DIGIT_GROUPS.test(wanted) && DIGIT_GROUPS.test(held);
  return areDigits ? isSameDigitGroups(held, wanted) : onlyAddsMarks(held, wanted);
}
