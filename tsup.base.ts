import type { Options } from "tsup";

/** The build of every package. Entries share chunks, so that a class exists once however it is imported. */
export function packageBuild(entry: Record<string, string>, overrides: Options = {}): Options {
  return {
    entry,
    format: "esm",
    target: "node20",
    splitting: true,
    sourcemap: true,
    dts: true,
    clean: true,
    removeNodeProtocol: false,
    ...overrides,
  };
}
