import { isObject, type JsonObject } from "../util/json";
import { hasCardNumber, isSecretName } from "../util/secrets";
import { schemasOfItem, schemasOfProperty, variantsIn } from "./applying";

export const HIDDEN = "(hidden)";

const marksSecrets = new WeakMap<object, boolean>();

/** Few schemas do, and walking one for each call costs more than the rest of the log. */
function canMarkSecrets(schema: unknown): boolean {
  if (!isObject(schema)) return false;
  if (!marksSecrets.has(schema)) marksSecrets.set(schema, /"(password|writeOnly)"/.test(JSON.stringify(schema)));
  return !!marksSecrets.get(schema);
}

/** A copy of arguments without their password-like fields and card numbers. `secrets` names more of them, at the top level. */
export function redact(args: unknown, schema?: unknown, secrets: string[] = []): unknown {
  const variantsOf = canMarkSecrets(schema) ? variantsIn(schema) : () => [];
  function copy(value: unknown, schemas: unknown[]): unknown {
    if (typeof value === "string" && hasCardNumber(value)) return HIDDEN;
    const variants = variantsOf(schemas);
    if (variants.some(({ format, writeOnly }) => format === "password" || writeOnly === true)) return HIDDEN;
    const schemasAt = (index: number): unknown[] => variants.flatMap((variant) => schemasOfItem(variant, index));
    if (Array.isArray(value)) return value.map((item, index) => copy(item, schemasAt(index)));
    if (!isObject(value)) return value;
    const schemasOf = (name: string): unknown[] => variants.flatMap((variant) => schemasOfProperty(variant, name));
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
