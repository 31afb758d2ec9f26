import { DuckDBInstance, version } from "@duckdb/node-api";

export interface DuckDb {
  name: string;
  /** Runs the statement to its end. The rows become JavaScript values only when they are asked for. */
  run(sql: string): Promise<{ getRows(): unknown[][] }>;
}

export async function openDuckDb(threads: number): Promise<DuckDb> {
  const settings = { threads: String(threads), autoinstall_known_extensions: "false" };
  const connection = await (await DuckDBInstance.create(":memory:", settings)).connect();
  return {
    name: `DuckDB ${version().replace(/^v/, "")}, ${threads} ${threads === 1 ? "thread" : "threads"}`,
    run: (sql) => connection.runAndReadAll(sql),
  };
}

export const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;
