// An ES module bundle has no `require` unless a banner makes one, so a CommonJS dependency in it could not load Node's
// own modules. These functions lend it one while it loads.
import { createRequire } from "node:module";

function lendRequire(): () => void {
  if ("require" in globalThis) return () => {};
  const lent = (name: string): unknown => createRequire(import.meta.url)(name);
  Object.defineProperty(globalThis, "require", { value: lent, configurable: true });
  return () => void Reflect.deleteProperty(globalThis, "require");
}

/** Runs `load`, which requires a CommonJS dependency. */
export function withRequire<Result>(load: () => Result): Result {
  const takeBack = lendRequire();
  try {
    return load();
  } finally {
    takeBack();
  }
}

/** Runs `load`, which is an `import()`. A bundle runs the module in the microtask that falls between these two. */
export function importWithRequire<Module>(load: () => Promise<Module>): Promise<Module> {
  const lent = Promise.resolve().then(lendRequire);
  const loading = load();
  void lent.then((takeBack) => takeBack());
  return loading;
}
