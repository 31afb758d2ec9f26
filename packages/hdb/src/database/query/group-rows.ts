import type { Table, Vector } from "@kc/kdb";
import { Q } from "../../kernels/types.js";
import { allocate, bytesPerRow, copyInto, SLICE_ROWS, tableOf, typeOfColumn } from "../../kernels/vectors.js";
import type { Pace } from "../../pace.js";
import type { Reader } from "../reader.js";
import type { Selection } from "../selection.js";
import type { Accumulator } from "./accumulator.js";
import { checkBytes, checkRows, tooLarge, type ResultBounds } from "./bounds.js";
import { floorVector } from "./buckets.js";
import { Groups } from "./groups.js";
import { extremePicker, firstPicker, lastPicker } from "./picks.js";
import type { Grouping, Measure, SortTerm } from "./request.js";
import { sortTable } from "./sort.js";
import { counter, floatSummer, integerSummer, weightedAverager } from "./sums.js";

const SUMMING: readonly string[] = ["sum", "avg", "wavg"];

function accumulatorOf({ name, func, inputs: [input] }: Measure): Accumulator {
  if (func === "count") return counter();
  if (func === "wavg") return weightedAverager();
  const type = typeOfColumn(input!);
  if (func === "first") return firstPicker(type);
  if (func === "last") return lastPicker(type);
  if (func === "min" || func === "max")
    return extremePicker(type, func === "max" ? 1 : -1, `select.${name}`, input!.name);
  return type === Q.real || type === Q.float ? floatSummer(func) : integerSummer(func, type, name);
}

/** Builds a key column. A group's key is taken from its first row, and is then floored if there is a step. */
function keyAccumulator(type: number, step: number | bigint | undefined): Accumulator {
  const first = firstPicker(type);
  return step === undefined ? first : { ...first, finish: (start, end) => floorVector(first.finish(start, end), step) };
}

async function finish(accumulator: Accumulator, size: number, pace: Pace): Promise<Vector> {
  const column = allocate(accumulator.finish(0, 0).type, size);
  for (let start = 0; start < size; start += SLICE_ROWS) {
    copyInto(column, start, accumulator.finish(start, Math.min(start + SLICE_ROWS, size)));
    await pace();
  }
  return column;
}

/** Groups the rows in one pass, holding only each group's keys and running values. */
export async function groupRows(
  reader: Reader,
  selection: Selection,
  { keys, measures }: Grouping,
  order: readonly SortTerm[],
  bounds: ResultBounds,
): Promise<Table> {
  const { pace, offset, limit } = selection;
  const columns = [...new Set([...keys.map(({ column }) => column), ...measures.flatMap(({ inputs }) => inputs)])];
  const keyParts = keys.map(({ column, step }) => {
    const type = typeOfColumn(column);
    return {
      name: column.name,
      type,
      step,
      inputs: [columns.indexOf(column)],
      accumulator: keyAccumulator(type, step),
    };
  });
  const measureParts = measures.map((measure) => {
    const inputs = measure.inputs.map((column) => columns.indexOf(column));
    return { name: measure.name, inputs, accumulator: accumulatorOf(measure) };
  });
  const parts = [...keyParts, ...measureParts];
  const groupBytes = parts.reduce((sum, { accumulator }) => sum + bytesPerRow(accumulator.finish(0, 0).type), 0);
  const groups = new Groups(keyParts);

  const mayWeigh = !measures.some(({ func }) => SUMMING.includes(func));
  for await (const { length, cells, weight } of reader.matches({ ...selection, columns }, mayWeigh)) {
    const cellsOf = ({ inputs }: { inputs: number[] }) => inputs.map((at) => cells[at]!);
    const runs = groups.assign(keyParts.flatMap(cellsOf), length);
    if (groups.size > bounds.maxGroups) {
      throw tooLarge(
        `by makes more than ${bounds.maxGroups} groups (maxGroups). Use fewer keys, a longer every, or fewer rows`,
      );
    }
    checkRows(groups.size, selection, bounds);
    checkBytes(groups.size * groupBytes, bounds);
    for (const part of parts) {
      await pace();
      part.accumulator.add(runs, cellsOf(part), weight);
    }
  }

  const vectors: Vector[] = [];
  for (const { accumulator } of parts) vectors.push(await finish(accumulator, groups.size, pace));
  const table = tableOf(
    parts.map(({ name }) => name),
    vectors,
  );
  const byKeys = keyParts.map(({ name }) => ({ name, isDescending: false }));
  return sortTable(table, [...order, ...byKeys], offset, offset + limit, pace);
}
