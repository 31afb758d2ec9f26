import { join } from "node:path";
import type { Enumeration } from "@kc/kdb";
import { enumerationsIn } from "@kc/kdb/columns";
import type { KdbFile } from "@kc/kdb/disk";
import { mapConcurrently } from "../concurrent.js";
import { NULL_INT, Q } from "../kernels/types.js";
import { stampOf } from "./settled.js";
import { keepFileError } from "../errors.js";
import { namesIn } from "../folders.js";
import { asFileError, readColumnNames, withKdbFile } from "./files.js";

const BATCH_ROWS = 65_536;
/** A nested row can be large. */
const NESTED_BATCH_ROWS = 4096;

/** Gives the enumerations in an open file from row `start` on, a batch at a time. */
export async function* enumerationsOf(file: KdbFile, path: string, start = 0): AsyncGenerator<Enumeration> {
  // A nested column names its domains in its ## file, so one without that file has none.
  const isNested = file.type === Q.anymap && (await stampOf(`${path}##`)) !== undefined;
  if (isNested || file.type === Q.enumeration) {
    const [length, limit] = [await file.length().catch(asFileError), isNested ? NESTED_BATCH_ROWS : BATCH_ROWS];
    for (let offset = start; offset < length; offset += limit) {
      yield* enumerationsIn(await file.read({ offset, limit }).catch(asFileError));
    }
  } else if (file.type === Q.list || file.type === Q.table || file.type === Q.dictionary) {
    yield* enumerationsIn(await file.read().catch(asFileError));
  }
}

/** Calls `visit` with each index that is not null. One that no domain could reach is given as `Infinity`. */
export function eachIndex({ values }: Enumeration, visit: (index: number) => void): void {
  const step = values.BYTES_PER_ELEMENT / 4;
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * step);
  for (let at = 0; at < words.length; at += step) {
    const low = words[at]!;
    const high = step === 2 ? words[at + 1]! : 0;
    if (high === 0 && low >= 0) visit(low);
    else if (step === 2 ? high !== NULL_INT || low !== 0 : low !== NULL_INT) visit(Infinity);
  }
}

/** For `.catch`: a damaged file tells nothing about domains. `hdb.check` is what reports it. */
export const ignoreDamage = (error: unknown): undefined => void keepFileError(error);

/** Gives a column with rows that are enumerated against `domain`, if a table in `dir` has one. */
export async function columnUsing(domain: string, dir: string): Promise<string | undefined> {
  for (const table of (await namesIn(dir)).filter((name) => !name.includes("."))) {
    const columns = (await readColumnNames(join(dir, table)).catch(ignoreDamage)) ?? [];
    const uses = await mapConcurrently(columns, (column) =>
      withKdbFile(join(dir, table, column), async (file) => file.domain === domain && (await file.length()) > 0).catch(
        ignoreDamage,
      ),
    );
    if (uses.includes(true)) return join(dir, table, columns[uses.indexOf(true)]!);
  }
  return undefined;
}
