import type { Context, Row } from "../../benchmark.js";
import { largeDay, yearOfDays } from "./growth.js";
import { manyGroups, manyPartitions, manySymbols } from "./load.js";
import { mainJob } from "./main-job.js";

export async function run(context: Context): Promise<Row[]> {
  const rows: Row[] = [];
  for (const isUntidy of [false, true]) {
    for (const isParted of [true, false]) rows.push(...(await mainJob(context, { isParted, isUntidy })));
  }
  for (const measure of [manySymbols, manyPartitions, manyGroups, yearOfDays, largeDay]) {
    context.progress(measure.name);
    rows.push(...(await measure(context)));
  }
  return rows;
}
