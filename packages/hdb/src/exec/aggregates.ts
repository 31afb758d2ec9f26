import { floorDivide } from "@kc/internal";
import type { Vector } from "@kc/kdb";
import { bytesPerItem, sizeOf } from "@kc/kdb/columns";
import { FileError } from "../errors.js";
import { Chunk } from "../kernels/chunk.js";
import type { Grouped } from "../kernels/groups.js";
import { addLongs, addNumbers, addProducts, carry, countRows, countValues } from "../kernels/sums.js";
import { isFloat, isNumeric, NULL_LONG, physicalType, Q, TWO_32, type TypedColumn } from "../kernels/types.js";
import {
  allocate,
  copyInto,
  expand,
  gather,
  halvesOf,
  nullOf,
  scatter,
  SLICE_ROWS,
  vectorOf,
} from "../kernels/vectors.js";
import {
  chooseGreatest,
  chooseLast,
  chooseLeast,
  chooseNew,
  chooseNumbers,
  chooseTexts,
  Winners,
} from "../kernels/winners.js";
import type { Pace } from "../pace.js";

/** One column of a grouped result. */
export interface Measure {
  name: string;
  func: "count" | "sum" | "avg" | "min" | "max" | "first" | "last" | "wavg";
  /** `count` of every row has none, and `wavg` has two. */
  inputs: TypedColumn[];
}

/** A batch, whose columns are read only when they are asked for. */
export interface Rows {
  chunk(column: string): Promise<Chunk>;
  take(columns: readonly string[], positions: Uint32Array): Promise<Vector[]>;
  /** Gives longs that order the rows in time. */
  times(): Promise<Chunk>;
}

/** The running values of all groups. */
export interface Accumulator {
  add(grouped: Grouped, rows: Rows): Promise<void>;
  /** Adds what a like accumulator made of later rows. Its groups from `start` on are, in order, the ones in `grouped`. */
  merge(later: this, start: number, grouped: Grouped): Promise<void>;
  readonly bytes: number;
  /** Gives a column for each measure. */
  finish(size: number, pace: Pace): Promise<Vector[]>;
}

export interface AggregateKind {
  /** These name its columns, if it takes several. */
  parameters?: readonly string[];
  /** Whether it takes a column of this type. @default any */
  takes?: (type: number) => boolean;
  /** It chooses a row by its time. All measures of such a kind choose the same one, so one accumulator serves them. */
  followsTime?: true;
  create(measures: readonly Measure[], hasTime: boolean): Accumulator;
}

/** A vector that grows with the groups. */
class Slots {
  vector: Vector;
  readonly #initial: Vector;

  constructor(initial: Vector) {
    this.#initial = initial;
    this.vector = allocate(initial.type, 0);
  }

  get bytes(): number {
    return this.vector.length * bytesPerItem(this.vector.type);
  }

  reserve<Values = Float64Array>(size: number): Values {
    const old = this.vector;
    if (size > old.length) {
      this.vector = expand(this.#initial, Uint32Array.of(Math.max(size, Math.ceil(1.5 * old.length))));
      copyInto(this.vector, 0, old);
    }
    return this.vector.values as Values;
  }
}

const ZERO = vectorOf(Q.float, Float64Array.of(0));

interface Summing {
  /** How many totals each group has. */
  width: number;
  add(grouped: Grouped, inputs: Chunk[], totals: Float64Array): void;
  /** Makes room in the totals, so that they stay exact. */
  tidy?: (totals: Float64Array) => void;
  finish(totals: Float64Array): Vector;
}

/** Keeps a few totals for each group, which merge by adding. */
class Totals implements Accumulator {
  readonly #slots = new Slots(ZERO);
  readonly #inputs: readonly TypedColumn[];
  readonly #summing: Summing;
  #untidyRows = 0;

  constructor({ inputs }: Measure, summing: Summing) {
    this.#inputs = inputs;
    this.#summing = summing;
  }

  get bytes(): number {
    return this.#slots.bytes;
  }

  async add(grouped: Grouped, rows: Rows): Promise<void> {
    const inputs = await Promise.all(this.#inputs.map(({ name }) => rows.chunk(name)));
    this.#summing.add(grouped, inputs, this.#reserve(grouped.size));
    if ((this.#untidyRows += inputs[0]?.length ?? 0) > 2 ** 20) this.#tidy();
  }

  async merge(later: this, start: number, { groups, size }: Grouped): Promise<void> {
    const { width } = this.#summing;
    const [from, to] = [later.#reserve(start + groups.length), this.#reserve(size)];
    if (start === 0) for (const each of [this, later]) each.#tidy();
    for (let at = 0; at < groups.length; at++) {
      for (let total = 0; total < width; total++)
        to[groups[at]! * width + total]! += from[(start + at) * width + total]!;
    }
  }

  async finish(size: number, pace: Pace): Promise<Vector[]> {
    const totals = this.#reserve(size);
    this.#tidy();
    const { width } = this.#summing;
    const result = allocate(this.#summing.finish(totals.subarray(0, 0)).type, size);
    for (let start = 0; start < size; start += SLICE_ROWS) {
      copyInto(
        result,
        start,
        this.#summing.finish(totals.subarray(start * width, Math.min(start + SLICE_ROWS, size) * width)),
      );
      await pace();
    }
    return [result];
  }

  #reserve(size: number): Float64Array {
    const { width } = this.#summing;
    const totals = this.#slots.reserve(size * width);
    return totals.subarray(0, totals.length - (totals.length % width));
  }

  #tidy(): void {
    this.#summing.tidy?.(this.#reserve(0));
    this.#untidyRows = 0;
  }
}

function floatsOf(totals: Float64Array, width: number, valueAt: (slot: number) => number): Vector {
  const values = new Float64Array(totals.length / width);
  for (let group = 0; group < values.length; group++) values[group] = valueAt(group * width);
  return vectorOf(Q.float, values);
}

const quotients = (totals: Float64Array) => floatsOf(totals, 2, (slot) => totals[slot]! / totals[slot + 1]!);

const COUNTING: Summing = {
  width: 1,
  add: (grouped, [chunk], counts) => (chunk ? countValues(grouped, chunk, counts) : countRows(grouped, counts)),
  finish(counts) {
    const values = new BigInt64Array(counts.length);
    const halves = halvesOf(values);
    for (let group = 0; group < counts.length; group++) {
      halves[2 * group] = counts[group]!;
      halves[2 * group + 1] = counts[group]! / TWO_32;
    }
    return vectorOf(Q.long, values);
  },
};

const WEIGHING: Summing = {
  width: 2,
  add: (grouped, [weights, values], totals) => addProducts(grouped, weights!.numbers, values!.numbers, totals),
  finish: quotients,
};

/** Integers and timespans are summed exactly. */
function summing({ name, inputs }: Measure, isMean: boolean): Summing {
  const { type } = inputs[0]!;
  if (isFloat(type)) {
    const add: Summing["add"] = (grouped, [chunk], totals) => addNumbers(grouped, chunk!.numbers, totals);
    return { width: 2, add, finish: isMean ? quotients : (totals) => floatsOf(totals, 2, (slot) => totals[slot]!) };
  }
  function finish(totals: Float64Array): Vector {
    const highOf = (slot: number) => totals[slot + 3]! * TWO_32 + totals[slot + 1]!;
    const sumOf = (slot: number) =>
      (BigInt(totals[slot + 3]!) << 64n) + (BigInt(totals[slot + 1]!) << 32n) + BigInt(totals[slot]!);
    if (isMean && type !== Q.timespan)
      return floatsOf(totals, 4, (slot) => (highOf(slot) * TWO_32 + totals[slot]!) / totals[slot + 2]!);
    const values = new BigInt64Array(totals.length / 4);
    const halves = halvesOf(values);
    for (let group = 0, slot = 0; group < values.length; group++, slot += 4) {
      if (isMean)
        values[group] = totals[slot + 2] === 0 ? NULL_LONG : floorDivide(sumOf(slot), BigInt(totals[slot + 2]!));
      else if (Math.abs(highOf(slot)) < 2 ** 31 || (highOf(slot) === -(2 ** 31) && totals[slot] !== 0)) {
        halves[2 * group] = totals[slot]!;
        halves[2 * group + 1] = highOf(slot);
      } else {
        const message = `select.${name} has the sum ${sumOf(slot)}, which does not fit in 64 bits. Sum fewer rows, or use avg`;
        throw new FileError("ResultTooLargeException", message);
      }
    }
    return vectorOf(type === Q.timespan ? type : Q.long, values);
  }
  return {
    width: 4,
    add: (grouped, [chunk], totals) => addLongs(grouped, halvesOf(chunk!.longs), totals),
    tidy: carry,
    finish,
  };
}

/** Only one accumulator chooses at a time, and it does not pause while it does. */
const WINNERS = new Winners();

interface Choosing {
  /** Rows compete by their time, or by their value in the first column, or else only by their order. */
  by?: "time" | "value";
  /** Sets the rows that beat their group's row so far. A group's first row wins if none does. */
  choose?: (grouped: Grouped, keys: Chunk, winners: Winners) => void;
  bests?: Slots;
}

/** Keeps some columns of one row for each group. A pass over a batch only chooses rows, and then just those are read. */
export class Choice implements Accumulator {
  readonly #names: string[];
  readonly #values: Slots[];
  readonly #choosing: Choosing;
  #nestedBytes = 0;
  #seen = 0;

  constructor(columns: readonly TypedColumn[], choosing: Choosing = {}) {
    this.#names = columns.map(({ name }) => name);
    this.#values = columns.map(({ type }) => new Slots(nullOf(type)));
    this.#choosing = choosing;
  }

  get bytes(): number {
    const { by, bests } = this.#choosing;
    // Strings that compete by their value are held as text too.
    const nested = (by === "value" ? 2 : 1) * this.#nestedBytes;
    return this.#values.reduce((sum, { bytes }) => sum + bytes, nested + (bests?.bytes ?? 0));
  }

  /** The time of each group's row, if rows compete by it. */
  get times(): BigInt64Array | undefined {
    return this.#choosing.by === "time"
      ? (this.#choosing.bests!.vector.values as BigInt64Array).subarray(0, this.#seen)
      : undefined;
  }

  async add(grouped: Grouped, rows: Rows): Promise<void> {
    const { by, choose } = this.#choosing;
    const keys = by && (await (by === "time" ? rows.times() : rows.chunk(this.#names[0]!)));
    WINNERS.begin(grouped);
    let chosen: ReturnType<Winners["end"]>;
    try {
      chooseNew(grouped, this.#seen, WINNERS);
      choose?.(grouped, keys!, WINNERS);
    } finally {
      chosen = WINNERS.end();
    }
    this.#seen = grouped.size;
    if (chosen.rows.length === 0) return;
    for (const [at, items] of (await rows.take(this.#names, chosen.rows)).entries()) {
      const slots = this.#values[at]!;
      slots.reserve(grouped.size);
      if (items.type === Q.list) this.#nestedBytes += sizeOf(items) - sizeOf(gather(slots.vector, chosen.groups));
      scatter(slots.vector, chosen.groups, items);
    }
  }

  merge(later: this, start: number, grouped: Grouped): Promise<void> {
    const range = ({ vector }: Slots) => vector.slice(start, start + grouped.groups.length);
    return this.add(grouped, {
      chunk: async () => new Chunk(range(later.#values[0]!)),
      take: async (_, positions) => later.#values.map((slots) => gather(range(slots), positions)),
      times: async () => new Chunk(range(later.#choosing.bests!)),
    });
  }

  async finish(size: number): Promise<Vector[]> {
    for (const slots of this.#values) slots.reserve(size);
    return this.#values.map(({ vector }) => vector.slice(0, size));
  }
}

function byLongs(by: Choosing["by"], kernel: typeof chooseLeast): Choosing {
  const bests = new Slots(nullOf(Q.long));
  return {
    by,
    bests,
    choose: (grouped, { longs }, winners) =>
      kernel(grouped, halvesOf(longs), halvesOf(bests.reserve(grouped.size)), winners),
  };
}

/** `sign` is 1 for the greatest value and -1 for the least. */
function extreme({ name, inputs }: Measure, sign: number): Accumulator {
  const physical = physicalType(inputs[0]!.type);
  if (physical === "long") return new Choice(inputs, byLongs("value", sign > 0 ? chooseGreatest : chooseLeast));
  const [bests, texts] = [new Slots(nullOf(Q.float)), [] as (string | undefined)[]];
  const choose: Choosing["choose"] = (grouped, chunk, winners) =>
    physical === "text"
      ? chooseTexts(grouped, chunk, sign, texts, winners, [`select.${name}`, inputs[0]!.name])
      : chooseNumbers(grouped, chunk.numbers, sign, bests.reserve(grouped.size), winners);
  return new Choice(inputs, { by: "value", bests, choose });
}

const inputsOf = (measures: readonly Measure[]) => measures.flatMap(({ inputs }) => inputs);
const isSummable = (type: number) => isNumeric(type) || type === Q.timespan;

export const AGGREGATES: Readonly<Record<Measure["func"], AggregateKind>> = {
  count: { create: ([measure]) => new Totals(measure!, COUNTING) },
  sum: { takes: isSummable, create: ([measure]) => new Totals(measure!, summing(measure!, false)) },
  avg: { takes: isSummable, create: ([measure]) => new Totals(measure!, summing(measure!, true)) },
  min: { create: ([measure]) => extreme(measure!, -1) },
  max: { create: ([measure]) => extreme(measure!, 1) },
  first: {
    followsTime: true,
    create: (measures, hasTime) => new Choice(inputsOf(measures), hasTime ? byLongs("time", chooseLeast) : {}),
  },
  last: {
    followsTime: true,
    create: (measures, hasTime) =>
      new Choice(
        inputsOf(measures),
        hasTime ? byLongs("time", chooseGreatest) : { choose: (grouped, _, winners) => chooseLast(grouped, winners) },
      ),
  },
  wavg: { parameters: ["weight", "value"], takes: isNumeric, create: ([measure]) => new Totals(measure!, WEIGHING) },
};
