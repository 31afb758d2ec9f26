import type { Table } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { FileError } from "../errors.js";
import { Block, matchesOf, planOf, type Matches, type Plan } from "./blocks.js";
import type { Place } from "../store/catalog.js";
import { Cells } from "./columns/cells.js";
import { conform, CONVERTED_ROWS } from "./columns/conform.js";
import { typeOfColumn } from "../kernels/vectors.js";
import { createPace } from "../pace.js";
import { checkMounted, type Places } from "./places.js";
import { rowsOf, type Cursor } from "./rows.js";
import type { Selection } from "./selection.js";
import { shareRuns } from "../store/shared-run.js";

/** Each of these rows stands for `weight` rows that are alike. */
export interface WeightedMatches extends Matches {
  weight: number;
}

interface Tally {
  total: number;
  failures: { place: Place; error: FileError }[];
}

export type Reader = ReturnType<typeof createReader>;

/** Goes through the places of a selection: to count its rows, to give them, or to give their cells. */
export function createReader(places: Places) {
  const sharedCounts = new WeakMap<readonly Place[], Map<boolean, (signal?: AbortSignal) => Promise<Tally>>>();

  async function countIn(selection: Selection, place: Place, spare: [Block, Block][]): Promise<number> {
    await selection.pace();
    if (selection.conditions.length === 0) return places.lengthOf(selection, place);
    const source = await places.open(selection, place, []);
    if (!source) return 0;
    const blocks = spare.pop() ?? [new Block(), new Block()];
    try {
      const plan = await planOf(source, selection, place.partition);
      if (plan.tests.length === 0) return lengthOfPlan(plan);
      let count = 0;
      for await (const { length } of matchesOf(plan, [], blocks, undefined)) {
        count += length;
        await selection.pace();
      }
      return count;
    } finally {
      spare.push(blocks);
      await source.close();
    }
  }

  async function tally(selection: Selection): Promise<Tally> {
    const spare: [Block, Block][] = [];
    const results = await mapConcurrently(selection.places, (place) =>
      countIn(selection, place, spare).catch((error: unknown) => ({
        place,
        error: skippable(selection, place, error),
      })),
    );
    return {
      total: results.reduce<number>((sum, result) => (typeof result === "number" ? sum + result : sum), 0),
      failures: results.filter((result) => typeof result !== "number"),
    };
  }

  /** Callers who count the same whole table share the work. */
  function sharedTally(selection: Selection): Promise<Tally> {
    const { places: key, onError, signal } = selection;
    const runs = sharedCounts.get(key) ?? sharedCounts.set(key, new Map()).get(key)!;
    const skips = onError !== undefined;
    if (!runs.has(skips)) {
      const anyone = { ...selection, onError: skips ? () => {} : undefined };
      runs.set(
        skips,
        shareRuns((shared) => tally({ ...anyone, signal: shared, pace: createPace(shared) })),
      );
    }
    return runs.get(skips)!(signal);
  }

  async function count(selection: Selection): Promise<number> {
    const isWhole = selection.places === selection.table.places && selection.conditions.length === 0;
    const { total, failures } = await (isWhole ? sharedTally(selection) : tally(selection));
    for (const { place, error } of failures) selection.onError!(error, place.partition!.name);
    return total;
  }

  async function* scanPlace(selection: Selection, place: Place, cursor: Cursor): AsyncGenerator<Table> {
    if (cursor.skip > 0 && selection.conditions.length === 0) {
      const length = await places.lengthOf(selection, place);
      if (length <= cursor.skip) return void (cursor.skip -= length);
    }
    const source = await places.open(selection, place, namesOf(selection));
    try {
      if (source) yield* rowsOf(source, await planOf(source, selection, place.partition), selection, cursor);
    } finally {
      await source?.close();
    }
  }

  function scan(selection: Selection): AsyncGenerator<Table, void, undefined> {
    const cursor = { skip: selection.offset, take: selection.limit };
    return throughPlaces(selection, (place) => (cursor.take > 0 ? scanPlace(selection, place, cursor) : undefined));
  }

  async function* matchPlace(selection: Selection, place: Place, blocks: [Block, Block], mayWeigh: boolean) {
    const source = await places.open(selection, place, namesOf(selection));
    if (!source) return;
    try {
      const plan = await planOf(source, selection, place.partition);
      const columns = namesOf(selection).map((name) => source.columns.get(name)!);
      const types = selection.columns.map(typeOfColumn);
      const isChanged = columns.some(({ type }, at) => type !== types[at]);
      const conformed = (cells: Cells, at: number) =>
        cells.type === types[at] ? cells : new Cells(conform(cells.resolved, selection.columns[at]!));
      // Rows that differ in nothing that is wanted are counted, and not gone through.
      const wantsNothingStored = namesOf(selection).every((name) => name === selection.partitionColumn);
      if (mayWeigh && plan.tests.length === 0 && wantsNothingStored) {
        const weight = lengthOfPlan(plan);
        const cells = await mapConcurrently(columns, async (column) => new Cells(await column.read(0, 1)));
        if (weight > 0) yield { length: 1, cells, weight };
        return;
      }
      const batchSize = isChanged ? CONVERTED_ROWS : selection.batchSize;
      for await (const { length, cells } of matchesOf(plan, columns, blocks, batchSize)) {
        if (length > 0) yield { length, cells: cells.map(conformed), weight: 1 };
        await selection.pace();
      }
    } finally {
      await source.close();
    }
  }

  /**
   * Gives every matching row's cells, each in its column's newest type. The offset and limit do not apply. Only with
   * `mayWeigh` can one row stand for several.
   */
  function matches(selection: Selection, mayWeigh: boolean): AsyncGenerator<WeightedMatches, void, undefined> {
    const blocks: [Block, Block] = [new Block(), new Block()];
    return throughPlaces({ ...selection, limit: Infinity }, (place) => matchPlace(selection, place, blocks, mayWeigh));
  }

  return { count, scan, matches };
}

const namesOf = ({ columns }: Selection) => columns.map(({ name }) => name);
const lengthOfPlan = ({ ranges }: Plan) => ranges.reduce((sum, [first, last]) => sum + last - first, 0);

/** Joins what `visit` gives for each place, until it gives nothing. */
async function* throughPlaces<T>(
  selection: Selection,
  visit: (place: Place) => AsyncIterable<T> | undefined,
): AsyncGenerator<T, void, undefined> {
  // A read that is bound to fail does so before it gives a row.
  if (selection.limit === Infinity && !selection.onError) {
    for (const place of selection.places) if (place.outage) await checkMounted(place);
  }
  for (const place of selection.places) {
    await selection.pace();
    const items = visit(place);
    if (!items) return;
    try {
      yield* items;
    } catch (error) {
      const failure = skippable(selection, place, error);
      selection.onError!(failure, place.partition!.name);
    }
  }
}

/** Gives the error if the read can go on without this place, and otherwise throws it. */
function skippable({ onError }: Selection, { partition }: Place, error: unknown): FileError {
  const isFault = error instanceof FileError && error.code !== "ResourcesExhaustedException";
  if (onError && partition && isFault) return error;
  throw error;
}
