import { isCardNumber } from "../acting/destinations";
import { isSecret } from "../reader/elements";

const SECRET_LABEL =
  /pass(word|code|phrase|wort)|secret|api.?key|token|\b(pin|otp|totp|[2m]fa|cv[vc]2?|csc)\b|card.?(number|no\b)|^(enter )?code$|(one.time|verif|securi|confirm|auth|recover|backup|access|sms|digit|log.?in|sign.?in|enter.the).*code/i;

/** Whether a field, by its kind, its label or what it holds, takes a password, a code or a card. */
export function takesSecret(field: HTMLElement, label: string, value: string): boolean {
  if (isSecret(field) || /\bcc-|one-time-code/.test(field.getAttribute("autocomplete") ?? "")) return true;
  // A code is often typed into a row of boxes, one for each digit.
  if (field.getAttribute("maxlength") === "1") return true;
  const names = [label, field.getAttribute("name") ?? ""].map((name) => name.replace(/[_:*]/g, " ").trim());
  if (names.some((name) => SECRET_LABEL.test(name))) return true;
  return (value.match(/\d(?:[ -]?\d){12,18}/g) ?? []).some((digits) => isCardNumber({ value: digits }));
}
