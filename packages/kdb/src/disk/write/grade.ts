import { mergeSort } from "@kc/internal";
import { invalidValue } from "../../errors.js";
import { shareTime } from "../../time-share.js";
import { vector, type Vector } from "../../values/model.js";
import { ENUMERATION, LIST, Type, typeName } from "../../values/types.js";
import { codeSymbols, groupedRows, groupStarts, translate, type Coded } from "./groups.js";
import { inSteps } from "./steps.js";

type Compare = (a: number, b: number) => number;

/** Gives the row numbers in ascending order of some columns, as q's `iasc` does. Rows that tie keep their order. */
export async function grade(columns: readonly Vector[]): Promise<Int32Array> {
  const keys: Vector[] = [];
  let groups = 1;
  for (const column of columns) {
    const coded = column.type === Type.symbol ? await codeSymbols(column) : undefined;
    if (coded && keys.length === 0) groups = coded.values.length;
    keys.push(coded ? vector(Type.int, await ranksOf(coded)) : column);
  }
  // Counting sorts the symbols. After that a group needs sorting only if it did not arrive in order.
  const ranks = columns[0]?.type === Type.symbol ? (keys.shift()!.values as Int32Array) : undefined;
  const codes = ranks ?? new Int32Array(columns[0]?.length ?? 0);
  const starts = await groupStarts(codes, groups);
  const rows = await groupedRows(codes, starts);
  if (keys.length === 0) return rows;

  const compare = keys.map(comparing).reduce((first, next) => (a, b) => first(a, b) || next(a, b));
  const unsorted = new Uint8Array(groups);
  const latest = new Int32Array(groups).fill(-1);
  await inSteps(codes.length, (start, end) => {
    for (let row = start; row < end; row++) {
      const code = codes[row]!;
      if (latest[code]! >= 0 && compare(latest[code]!, row) > 0) unsorted[code] = 1;
      latest[code] = row;
    }
  });
  for (let code = unsorted.indexOf(1); code >= 0; code = unsorted.indexOf(1, code + 1)) {
    const group = Uint32Array.from(rows.subarray(starts[code], starts[code + 1]));
    rows.set(await mergeSort(group, compare, shareTime), starts[code]);
    await shareTime();
  }
  return rows;
}

/** Gives each row the place of its symbol among the distinct ones, in order of bytes. */
async function ranksOf({ values, codes }: Coded): Promise<Int32Array> {
  const byBytes: Compare = (a, b) => (values[a]! < values[b]! ? -1 : 1);
  const sorted = await mergeSort(Uint32Array.from(values.keys()), byBytes, shareTime);
  const ranks = new Int32Array(values.length);
  for (let rank = 0; rank < sorted.length; rank++) ranks[sorted[rank]!] = rank;
  await translate(codes, ranks);
  return codes;
}

function comparing({ type, values }: Vector): Compare {
  if (type === LIST || type === ENUMERATION) throw invalidValue(`Rows cannot be sorted by a ${typeName(type)}`);
  if (values instanceof BigInt64Array) {
    // Comparing the halves makes no bigint.
    const words = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
    return (a, b) => words[a * 2 + 1]! - words[b * 2 + 1]! || (words[a * 2]! >>> 0) - (words[b * 2]! >>> 0);
  }
  // A float's null comes first.
  const nullness = (row: number) => Number(Number.isNaN(values[row]));
  return (a, b) => (values[a]! < values[b]! ? -1 : values[a]! > values[b]! ? 1 : nullness(b) - nullness(a));
}
