/** Phrases that have a secret's word in them, and name something harmless. */
const HARMLESS =
  /\b((page|paging|pagination|next|continuation|cursor|sync|max) token|(token|secret|cookie|key) (name|type|count|limit)|boarding pass|secretar\w+)\b/g;

/** These are matched against a name's words, so that "passenger" and "shipping" stay readable. */
const SECRET_NAMES = [
  /passw|pwd|passphrase|passcode|secret|credential|authorization|token\b/,
  /\b(pass|pw|pin|pincode|otp|totp|2fa|mfa|cvv|cvc|csc|ssn|iban|cookie)\b/,
  /\b(api|access|private) ?key/,
  /\b(credit ?)?(card|cc) ?(number|num|no)\b/,
  /\b(one ?time|two factor|verif\w+|security|confirm\w*|auth|authenticat\w+|recovery|backup|access)( app)? ?code/,
  /\b(sms|digit|log ?in|sign ?in|enter|enter the) ?code/,
];
const SECRET_AUTOCOMPLETE = /password|one-time-code|\bcc-/i;
const SHORTEST_CODE = 4;

/** Digits in one run, or grouped as they are printed on a card. A fraction's digits are left out. */
const CARD_SHAPED = /(?<!\w|\d\.)(\d{13,19}|\d{4}([ -]\d{4}){3}|\d{4}[ -]\d{6}[ -]\d{4,5})\b/g;
/** Leaves out timestamps and bar codes, one in ten of which has a fitting check digit. */
const CARD_DIGITS = /^(4\d{12}|[2-9]\d{13,18})$/;

/** What a page says about one of its fields. */
export interface FieldFacts {
  /** Its label, `name` and `id`. */
  names: string[];
  value: string;
  autocomplete?: string;
  /** It shows dots for its text, or once did. */
  isMasked?: boolean;
  isSearch?: boolean;
  /** For a box that takes one character: how many such boxes stand together. */
  boxesInRow?: number;
}

/** Turns `card_cvc`, `cardCVC2` and "Card CVC:" alike into "card cvc". */
const wordsOf = (name: string): string =>
  name
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, " ")
    .replace(/(?<=[a-z])\d+\b/g, "");

/** Whether an argument, a query parameter or a field of this name takes a secret. */
export function isSecretName(name: string): boolean {
  const words = wordsOf(name).replace(HARMLESS, "");
  return SECRET_NAMES.some((pattern) => pattern.test(words));
}

export function isCardNumber(text: string): boolean {
  const digits = text.replace(/[\s-]/g, "");
  if (!CARD_DIGITS.test(digits)) return false;
  // The Luhn check: every second digit from the right counts double, by the sum of its digits.
  const counts = [...digits].reverse().map((digit, index) => Number(digit) * (1 + (index % 2)));
  return counts.reduce((sum, count) => sum + (count > 9 ? count - 9 : count), 0) % 10 === 0;
}

export const hasCardNumber = (text: string): boolean =>
  (text.length < 40 && isCardNumber(text)) || !!text.match(CARD_SHAPED)?.some(isCardNumber);

export function isSecretField(field: FieldFacts): boolean {
  if (field.isMasked || hasCardNumber(field.value)) return true;
  // Search boxes claim to be passwords, to keep the browser's autofill away.
  if (field.isSearch) return false;
  // A code is often typed into a row of boxes, one for each digit.
  if ((field.boxesInRow ?? 0) >= SHORTEST_CODE) return true;
  return SECRET_AUTOCOMPLETE.test(field.autocomplete ?? "") || field.names.some(isSecretName);
}
