import { isObject } from "../util/json";

export const HIDDEN = "(hidden)";

/** Matched against a name's words, so that "passenger" and "shipping" stay readable. */
const SECRET =
  /password|passwd|passphrase|passcode|secret|credential|authorization|apikey|\b(pass|pwd|pw|pin|otp|totp|cvv|cvc|csc|ssn|iban|token|cookie|(api|access|private) key|(card|cc) (number|no|num)|(security|verification|recovery) code)\b/;

const isSecretName = (name: string): boolean =>
  SECRET.test(
    name
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .replace(/[^a-z]+/g, " "),
  );

const isSecretSchema = (schema: unknown): boolean =>
  isObject(schema) && (schema.format === "password" || schema.writeOnly === true);

/** A copy of arguments without their password-like fields. */
export function redact(value: unknown, schema?: unknown, secrets: string[] = []): unknown {
  if (isSecretSchema(schema)) return HIDDEN;
  const { items, properties } = isObject(schema) ? schema : ({} as Record<string, unknown>);
  if (Array.isArray(value)) return value.map((item) => redact(item, items));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [
      name,
      secrets.includes(name) || isSecretName(name)
        ? HIDDEN
        : redact(inner, isObject(properties) ? properties[name] : undefined),
    ]),
  );
}
