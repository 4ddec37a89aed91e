import { isObject, type JsonObject } from "../util/json";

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

/** A schema with all that it combines or refers to. A value is hidden if any of them marks it. */
function variantsOf(schemas: unknown[], root: unknown): JsonObject[] {
  const found = new Set(schemas.filter(isObject));
  for (const { anyOf, oneOf, allOf, $ref } of found) {
    const steps = typeof $ref === "string" && $ref.startsWith("#") ? $ref.split("/").slice(1) : undefined;
    const referred = steps?.reduce((at, step) => (isObject(at) ? at[step] : undefined), root);
    for (const inner of [anyOf, oneOf, allOf, referred].flat()) if (isObject(inner)) found.add(inner);
  }
  return [...found];
}

/** A copy of arguments without their password-like fields. `secrets` names more of them, at the top level. */
export function redact(args: unknown, schema?: unknown, secrets: string[] = []): unknown {
  function copy(value: unknown, schemas: unknown[]): unknown {
    const variants = variantsOf(schemas, schema);
    if (variants.some(({ format, writeOnly }) => format === "password" || writeOnly === true)) return HIDDEN;
    if (Array.isArray(value)) {
      const itemSchemas = variants.map(({ items }) => items);
      return value.map((item) => copy(item, itemSchemas));
    }
    if (!isObject(value)) return value;
    const schemasOf = (name: string): unknown[] =>
      variants.map(({ properties }) => isObject(properties) && properties[name]);
    return Object.fromEntries(
      Object.entries(value).map(([name, inner]) => [
        name,
        isSecretName(name) || (value === args && secrets.includes(name)) ? HIDDEN : copy(inner, schemasOf(name)),
      ]),
    );
  }
  return copy(args, [schema]);
}

/** Redacted arguments without the stand-ins, which must never be sent as values. */
export function withoutHidden(redacted: JsonObject): { value: JsonObject; dropped: boolean } {
  let dropped = false;
  const value = JSON.parse(JSON.stringify(redacted), (_name, inner) => {
    if (inner !== HIDDEN) return inner;
    dropped = true;
    return undefined;
  });
  return { value, dropped };
}
