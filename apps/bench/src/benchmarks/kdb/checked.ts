import { cpuMs } from "../../measure.js";

export const count = (rows: number) => rows.toLocaleString("en-US");

/** The CPU time of `work`, once `check` has passed its result. */
export async function checked<T>(work: () => T | Promise<T>, check: (result: T) => void): Promise<number> {
  let result!: T;
  const cost = await cpuMs(async () => (result = await work()));
  check(result);
  return cost;
}
