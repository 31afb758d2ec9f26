import { FileError } from "../errors.js";
import type { Plan } from "../plan/plan.js";
import type { Caller, Part } from "../store/part.js";
import type { Parts } from "../store/parts.js";
import type { Pool } from "../store/pool.js";
import type { TableInfo } from "../types.js";

/** One call of `count`, `read`, `scan` or `query`. */
export interface Call extends Caller {
  table: TableInfo;
  plan: Plan;
  store: Parts;
  /** These are the partitions that may have matching rows, in order. One that is in several segments has several parts. */
  partitions: readonly (readonly Part[])[];
  /** If it is there, a partition that cannot be read is given to it, and left out. */
  onError: ((error: FileError, partition: string) => void) | undefined;
  maxGroups: number;
  maxRows: number;
  maxResultBytes: number;
  /** States how much memory the call now holds, and throws if that is over its own limit or its share of the total. */
  hold(bytes: number): void;
}

export const tooLarge = (message: string) => new FileError("ResultTooLargeException", message);

/** Makes the `hold` of a call. */
export function createHold(memory: Pool, principal: string | undefined, maxResultBytes: number): Call["hold"] {
  let held = 0;
  return (bytes) => {
    if (bytes > maxResultBytes) {
      throw tooLarge(
        `The result is over the limit of ${maxResultBytes} bytes (maxResultBytes). Read fewer rows or columns, or use scan`,
      );
    }
    if (!memory.resize(principal, held, Math.ceil(bytes))) {
      const message = `Running calls hold this caller's share of ${memory.capacity} bytes (maxTotalBytes). Try again, or ask for less`;
      throw new FileError("ResourcesExhaustedException", message);
    }
    held = Math.ceil(bytes);
  };
}

/** `found` counts the rows so far, before the offset and limit apply. */
export function checkRows({ plan: { offset, limit }, maxRows }: Call, found: number): void {
  if (Math.min(found - offset, limit) <= maxRows) return;
  throw tooLarge(`The result has more than ${maxRows} rows (maxRows). Narrow it, give a limit, or use scan`);
}

/** These are faults of the call or of the process, and not of a partition. */
const NOT_OF_A_PART: readonly unknown[] = [
  "ResourcesExhaustedException",
  "ResultTooLargeException",
  "InvalidOptionException",
  "InvalidWhereException",
  "ColumnTypeChangedException",
];

export const isFaultOfPart = (error: unknown): error is FileError =>
  error instanceof FileError && !NOT_OF_A_PART.includes(error.code);

/** Runs the work for one partition. It gives `undefined` if that fails and the caller wants to go on without it. */
export async function wholeOrNothing<T>(
  { onError }: Call,
  parts: readonly Part[],
  work: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    const { partition } = parts[0]!;
    if (!onError || !partition || !isFaultOfPart(error)) throw error;
    return void onError(error, partition.name);
  }
}
