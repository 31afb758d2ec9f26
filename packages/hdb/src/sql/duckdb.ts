import { createRequire } from "node:module";
import type * as Api from "@duckdb/node-api";
import type * as Bindings from "@duckdb/node-bindings";
import { codeOf } from "@kc/internal";
import { FileError } from "../errors.js";

export interface DuckDb {
  api: typeof Api;
  /** This is the layer under `api`. It copies a whole column in one call. */
  bindings: typeof Bindings;
}

/** Loads an optional peer in a way that bundlers do not follow, since they cannot hold its binary. */
export function requirePeer<Peer>(problem: string, packages: string, load: (require: NodeJS.Require) => Peer): Peer {
  try {
    return load(createRequire(import.meta.url));
  } catch (cause) {
    if (codeOf(cause) !== "MODULE_NOT_FOUND") throw cause;
    throw new FileError("MissingDependencyException", `${problem}. Run: npm install ${packages}`, { cause });
  }
}

/** The version is exact, because the form of DuckDB's plans is not promised. */
export async function loadDuckDb(): Promise<DuckDb> {
  return requirePeer("SQL and loading need DuckDB", "--save-exact @duckdb/node-api@2.0.0-r.1", (require) => ({
    api: require("@duckdb/node-api") as typeof Api,
    bindings: createRequire(require.resolve("@duckdb/node-api"))("@duckdb/node-bindings") as typeof Bindings,
  }));
}

export const quoteText = (text: string) => `'${text.replaceAll("'", "''")}'`;
export const quoteName = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** SQL ignores the case of ASCII letters in a name. */
export const folded = (name: string) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
