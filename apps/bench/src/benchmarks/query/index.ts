import { fileURLToPath } from "node:url";
import type { Context, Row } from "../../benchmark.js";
import { largeDay, yearOfDays } from "./growth.js";
import { manyGroups, manyPartitions, manySymbols } from "./load.js";
import { mainJob } from "./main-job.js";

export async function run(context: Context): Promise<Row[]> {
  const rows: Row[] = [];
  for (const isUntidy of [false, true]) {
    for (const isParted of [true, false]) rows.push(...(await mainJob(context, { isParted, isUntidy })));
  }
  // The build moves the other modules into chunks, so only this one knows where the script is.
  const script = fileURLToPath(new URL("use-database.js", import.meta.url));
  for (const measure of [manySymbols, manyPartitions, manyGroups, yearOfDays, largeDay]) {
    context.progress(measure.name);
    rows.push(...(await measure({ ...context, script })));
  }
  return rows;
}
