import { join } from "node:path";
import { writeFileSync } from "node:fs";
import { tempDir } from "#test-support/temp.js";
import { DuckDBInstance } from "@duckdb/node-api";

/** The rows of a Parquet file, as DuckDB reads them. */
export async function readParquet(bytes) {
  const path = join(tempDir(), "saved.parquet");
  writeFileSync(path, bytes);
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll("select * from read_parquet($1)", [path])).getRowObjectsJson();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}
