import type { Context, Row } from "../../benchmark.js";
import { manyGroups, manyPartitions, manySymbols } from "./load.js";
import { mainJob } from "./main-job.js";

export async function run(context: Context): Promise<Row[]> {
  const rows = [...(await mainJob(context, false)), ...(await mainJob(context, true))];
  for (const measure of [manySymbols, manyPartitions, manyGroups]) {
    context.progress(measure.name);
    rows.push(...(await measure(context)));
  }
  return rows;
}
