/**
 * The one value of its kind in the process. A tree or a bundle can hold several copies of this package, and a copy with
 * a logger of its own would ignore the application's `redact`. A key's version changes when its value's shape does.
 */
export function shared<Value>(key: symbol, create: () => Value): Value {
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: create(), configurable: true });
  return Reflect.get(globalThis, key) as Value;
}
