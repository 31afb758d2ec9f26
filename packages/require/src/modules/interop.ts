/** Babel marks the exports of an ES module, and looks for that mark in what it imports. */
export function isEsModule(exports: unknown): boolean {
  return (exports as { __esModule?: unknown } | null | undefined)?.__esModule === true;
}

/** A live view of `source`'s keys that transformed code takes for an ES module. */
export function asEsModule(source: object): Record<string, unknown> {
  const view = Object.create(null, { __esModule: { value: true } }) as Record<string, unknown>;
  for (const key of Object.keys(source)) {
    if (key === "__esModule") continue;
    const get = (): unknown => Reflect.get(source, key);
    Object.defineProperty(view, key, { get, enumerable: true, configurable: true });
  }
  return view;
}

/** What `import` gives for a module that we ran: CommonJS exports are both the default and the named ones. */
export function asImported(exports: unknown): unknown {
  if (isEsModule(exports)) return exports;
  const view = asEsModule(typeof exports === "string" ? {} : (Object(exports) as object));
  return Object.defineProperty(view, "default", { value: exports, enumerable: true });
}
