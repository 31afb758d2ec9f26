import { invalidOption } from "../../options.js";
import { indexAt, Scratch, type Cells } from "../columns/cells.js";
import { PairTable, pairsOfNumbers } from "../columns/pair-table.js";
import { laneOf } from "../../kernels/types.js";
import { halvesOf } from "../../kernels/vectors.js";
import { findBucket, floorNumbers } from "./buckets.js";

export interface KeyColumn {
  name: string;
  type: number;
  step?: number | bigint;
}

/** Numbers the distinct keys of a column from 0, in the order that rows first have them. */
export interface Coder {
  /** It has one entry for each key so far. */
  readonly known: { readonly size: number };
  /** Cuts a batch into runs of one key, writes each run's number and where it ends, and gives how many there are. */
  code(cells: Cells, codes: Int32Array, ends: Int32Array): number;
}

export function coderOf(key: KeyColumn): Coder {
  const lane = laneOf(key.type);
  if (lane === "text") return textCoder(key);
  return lane === "long" && key.step ? bucketCoder(key.type, BigInt(key.step)) : numberCoder(key);
}

export function notText(option: string, column: string) {
  return invalidOption(`${option} can use the nested column ${column} only as text, and some of its rows are not text`);
}

function splitRuns({ buffer, byteOffset, length }: Int32Array, ends: Int32Array): Int32Array {
  const runs = findChanges(new BigInt64Array(buffer, byteOffset, length / 2), ends);
  ends[runs] = length / 2;
  return ends.subarray(0, runs + 1);
}

function findChanges(values: BigInt64Array, ends: Int32Array): number {
  let changes = 0;
  for (let row = 1; row < values.length; row++) if (values[row] !== values[row - 1]) ends[changes++] = row;
  return changes;
}

function numberCoder({ type, step }: KeyColumn): Coder {
  const known = new PairTable();
  const [floored, plain] = [new Scratch(), new Scratch()];
  function pairsOf(cells: Cells): Int32Array {
    if (laneOf(type) === "long") return cells.halves;
    const { numbers } = cells;
    return pairsOfNumbers(
      step ? floorNumbers(type, numbers, Number(step), floored.doubles(numbers.length)) : numbers,
      plain,
    );
  }
  function code(cells: Cells, codes: Int32Array, ends: Int32Array): number {
    const pairs = pairsOf(cells);
    return codePairs(known, pairs, splitRuns(pairs, ends), codes);
  }
  return { known, code };
}

function codePairs(known: PairTable, pairs: Int32Array, ends: Int32Array, codes: Int32Array): number {
  for (let run = 0; run < ends.length; run++)
    codes[run] = known.add(pairs[2 * ends[run]! - 2]!, pairs[2 * ends[run]! - 1]!);
  return ends.length;
}

function bucketCoder(type: number, step: bigint): Coder {
  const known = new PairTable();
  const bucket = BigInt64Array.of(0n, 0n, step);
  return {
    known,
    code: ({ vector }, codes, ends) => codeBuckets(known, type, bucket, vector.values as BigInt64Array, codes, ends),
  };
}

function codeBuckets(
  known: PairTable,
  type: number,
  bucket: BigInt64Array,
  values: BigInt64Array,
  codes: Int32Array,
  ends: Int32Array,
): number {
  const start = halvesOf(bucket);
  let runs = 0;
  for (let row = 0; row < values.length; runs++) {
    findBucket(values, row, bucket, type);
    codes[runs] = known.add(start[0]!, start[1]!);
    ends[runs] = row = endOfBucket(values, row + 1, bucket);
  }
  return runs;
}

function endOfBucket(values: BigInt64Array, row: number, bucket: BigInt64Array): number {
  const first = bucket[0]!;
  const last = bucket[1]!;
  while (row < values.length && values[row]! >= first && values[row]! <= last) row++;
  return row;
}

function textCoder({ name }: KeyColumn): Coder {
  const known = new Map<string, number>();
  /** For each index of a domain, this holds its symbol's number plus one, so that zero means not yet seen. */
  const byDomain = new WeakMap<readonly string[], Int32Array>();

  function codeOf(text: string | undefined): number {
    if (text === undefined) throw notText("by", name);
    let code = known.get(text);
    if (code === undefined) known.set(text, (code = known.size));
    return code;
  }

  function codeTexts({ texts }: Cells, codes: Int32Array, ends: Int32Array): number {
    let runs = 0;
    for (let row = 0; row < texts.length; row++) {
      if (row === 0 || texts[row] !== texts[row - 1]) codes[runs++] = codeOf(texts[row]);
      ends[runs - 1] = row + 1;
    }
    return runs;
  }

  function code(cells: Cells, codes: Int32Array, allEnds: Int32Array): number {
    const { domain } = cells;
    if (!domain) return codeTexts(cells, codes, allEnds);
    const byIndex = byDomain.get(domain) ?? byDomain.set(domain, new Int32Array(domain.length + 1)).get(domain)!;
    const { halves } = cells;
    const ends = splitRuns(halves, allEnds);
    for (let run = 0; (run = codeSeenIndices(halves, ends, run, byIndex, codes)) < ends.length;) {
      const index = indexAt(halves, ends[run]! - 1, domain.length);
      byIndex[index] = codeOf(domain[index] ?? "") + 1;
    }
    return ends.length;
  }

  return { known, code };
}

/** It stops at the first run whose index has not been seen, and gives that run's position. */
function codeSeenIndices(
  halves: Int32Array,
  ends: Int32Array,
  run: number,
  byIndex: Int32Array,
  codes: Int32Array,
): number {
  const size = byIndex.length - 1;
  for (; run < ends.length; run++) {
    const seen = byIndex[indexAt(halves, ends[run]! - 1, size)]!;
    if (seen === 0) break;
    codes[run] = seen - 1;
  }
  return run;
}
