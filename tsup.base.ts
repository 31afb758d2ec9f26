import type { Options } from "tsup";

type Entries = Record<string, string>;

/** The ES module build, which is what Node runs. Entries share chunks, so that a class exists only once. */
export function moduleBuild(entry: Entries, overrides: Options = {}): Options {
  return {
    entry,
    format: "esm",
    target: "node20",
    splitting: true,
    sourcemap: true,
    clean: ["!**/*.{cjs,d.ts,d.cts}"],
    removeNodeProtocol: false,
    env: { KC_BUILD_FORMAT: "esm" },
    ...overrides,
  };
}

/**
 * The builds of a published package. `tsup` makes the ES modules. `tsup --format cjs` makes what only other projects
 * need, and the demo does not wait for: the declarations, and CommonJS for tools with a loader of their own, as Jest has.
 */
export function packageBuild(entry: Entries, overrides: Options = {}, forCommonJs: Options = {}) {
  return ({ format }: Options): Options => {
    const build = moduleBuild(entry, overrides);
    if (!format?.includes("cjs")) return build;
    const env = { KC_BUILD_FORMAT: "cjs" };
    return { ...build, env, dts: true, shims: true, sourcemap: false, clean: ["!**/*.{js,js.map}"], ...forCommonJs };
  };
}
