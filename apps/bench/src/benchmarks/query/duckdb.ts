import { findLibrary, loadLibrary } from "../../../../../test-support/outside.js";

const PACKAGE = "@duckdb/node-api";

/** This is the part of its API that is used here, since it is installed outside the workspace. */
interface Library {
  version(): string;
  DuckDBInstance: {
    create(
      path: string,
      settings: Record<string, string>,
    ): Promise<{
      connect(): Promise<{ runAndReadAll(sql: string): Promise<{ getRows(): unknown[][] }> }>;
    }>;
  };
}

export interface DuckDb {
  name: string;
  /** Runs the statement to its end. The rows become JavaScript values only when they are asked for. */
  run(sql: string): Promise<{ getRows(): unknown[][] }>;
}

/** `undefined` if DuckDB is not installed. */
export async function openDuckDb(threads: number): Promise<DuckDb | undefined> {
  if (!findLibrary("duckdb", PACKAGE)) return undefined;
  const library = loadLibrary<Library>("duckdb", PACKAGE);
  const settings = { threads: String(threads), autoinstall_known_extensions: "false" };
  const connection = await (await library.DuckDBInstance.create(":memory:", settings)).connect();
  return {
    name: `DuckDB ${library.version().replace(/^v/, "")}, ${threads} ${threads === 1 ? "thread" : "threads"}`,
    run: (sql) => connection.runAndReadAll(sql),
  };
}

export const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;
