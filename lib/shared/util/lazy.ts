/** A getter that makes its value at the first call, and gives the same one ever after. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

/** Stands for an object that is made when one of its properties is first read. The build wraps the SDK's schemas in it. */
export function lazyObject<Value extends object>(make: () => Value): Value {
  const made = lazy(make);
  return new Proxy({} as Value, { get: (_, key) => Reflect.get(made(), key), has: (_, key) => key in made() });
}
