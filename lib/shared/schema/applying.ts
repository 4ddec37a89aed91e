import { isObject, type JsonObject } from "../util/json";
import { possibleTargets } from "./references";

/* Which schemas may apply to a part of a value. Where that takes validation or a pattern to tell, they all do. */

const valuesOf = (map: unknown): unknown[] => (isObject(map) ? Object.values(map) : []);

/** Gives a function that expands subschemas of `root` with those that they include, as by `anyOf` or `$ref`. */
export function variantsIn(root: unknown): (schemas: unknown[]) => JsonObject[] {
  const referred = new Map<string, unknown[]>();
  function resolve(ref: unknown): unknown[] {
    if (typeof ref !== "string") return [];
    if (!referred.has(ref)) referred.set(ref, possibleTargets(ref, root));
    return referred.get(ref) ?? [];
  }
  return (schemas) => {
    const found = new Set(schemas.filter(isObject));
    for (const schema of found) {
      const combined = [schema.anyOf, schema.oneOf, schema.allOf, schema.if, schema.then, schema.else];
      const dependent = [schema.dependentSchemas, schema.dependencies].map(valuesOf);
      const referenced = [schema.$ref, schema.$dynamicRef, schema.$recursiveRef].map(resolve);
      for (const inner of [combined, dependent, referenced].flat(2)) if (isObject(inner)) found.add(inner);
    }
    return [...found];
  };
}

export function schemasOfProperty(schema: JsonObject, name: string): unknown[] {
  const { properties, patternProperties, additionalProperties, unevaluatedProperties } = schema;
  const isDeclared = isObject(properties) && Object.hasOwn(properties, name);
  const own = isDeclared ? [properties[name]] : [additionalProperties, unevaluatedProperties];
  // A page's pattern could stall the worker, so none is tested.
  return [...own, ...valuesOf(patternProperties)];
}

export function schemasOfItem(schema: JsonObject, index: number): unknown[] {
  const { prefixItems, items, additionalItems, unevaluatedItems, contains } = schema;
  const placed = [prefixItems, items].flatMap((tuple) => (Array.isArray(tuple) ? tuple.slice(index, index + 1) : []));
  return [...(placed.length ? placed : [items, additionalItems, unevaluatedItems]), contains];
}
