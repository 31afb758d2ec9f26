import { Chunk, notText, Scratch } from "./chunk.js";
import { PairTable } from "./pair-table.js";
import { slotOf } from "./select.js";
import { physicalType } from "./types.js";
import { halvesOf } from "./vectors.js";

/** The group of each row of a batch. Groups are numbered from 0, in the order that rows first have them. */
export interface Grouped {
  /** This has an entry for each run of rows if there are `ends`, and otherwise one for each row. */
  groups: Uint32Array;
  /** A run starts where the one before it ends. Tables are mostly sorted, so runs are often long. */
  ends: Uint32Array | undefined;
  /** This is the number of groups so far, with this batch's. */
  size: number;
}

/** Numbers the distinct values of one key. */
interface Dictionary {
  readonly size: number;
  readonly bytes: number;
  /** Writes the number of each value. */
  encode(values: Chunk, codes: Uint32Array): void;
}

/** Roughly what a Map takes for an entry and its text, apart from the characters. */
const ENTRY_BYTES = 64;
/** Runs are not looked for in a batch whose first rows change more often than this. */
const SAMPLE = { rows: 128, changes: 32 };
const RECENT_PAIRS = 4_096;

/** Values that are equal have the same bits, be they zeros or nulls. */
function bitsOf(chunk: Chunk, scratch: Scratch): BigInt64Array {
  if (physicalType(chunk.type) === "long") return chunk.longs;
  const { numbers } = chunk;
  const plain = scratch.doubles(numbers.length);
  const halves = halvesOf(plain);
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row]!;
    if (value === value) plain[row] = value === 0 ? 0 : value;
    else halves[2 * row] = halves[2 * row + 1] = -1;
  }
  return scratch.longs(numbers.length);
}

class NumberDictionary extends PairTable implements Dictionary {
  static override readonly keepsShape = new NumberDictionary();
  readonly #scratch = new Scratch();

  encode(values: Chunk, codes: Uint32Array): void {
    const halves = halvesOf(bitsOf(values, this.#scratch));
    for (let at = 0; at < codes.length; at++) codes[at] = this.add(halves[2 * at]!, halves[2 * at + 1]!);
  }
}

class TextDictionary implements Dictionary {
  bytes = 0;
  readonly #name: string;
  readonly #known = new Map<string, number>();
  /** For each symbol of a domain, this holds its number plus one, so that zero means not yet seen. */
  readonly #byDomain = new WeakMap<readonly string[], Uint32Array>();

  constructor(name: string) {
    this.#name = name;
  }

  get size(): number {
    return this.#known.size;
  }

  encode(values: Chunk, codes: Uint32Array): void {
    const { indexed } = values.vector;
    if (!indexed) {
      const { texts } = values;
      for (let at = 0; at < codes.length; at++)
        codes[at] = at > 0 && texts[at] === texts[at - 1] ? codes[at - 1]! : this.#codeOf(texts[at]);
      return;
    }
    const { indices, names } = indexed;
    let seen = this.#byDomain.get(names);
    if (!seen || seen.length <= names.length) this.#byDomain.set(names, (seen = new Uint32Array(names.length + 1)));
    for (let at = 0; (at = encodeSeen(indices, at, seen, codes)) < indices.length;) {
      seen[slotOf(indices[at]!)] = this.#codeOf(names[indices[at]!] ?? "") + 1;
    }
  }

  #codeOf(text: string | undefined): number {
    if (text === undefined) throw notText("by", this.#name);
    let code = this.#known.get(text);
    if (code === undefined) {
      this.#known.set(text, (code = this.#known.size));
      this.bytes += ENTRY_BYTES + text.length;
    }
    return code;
  }
}

/** It stops at the first index that has not been seen, and gives its position. */
function encodeSeen(indices: Int32Array, at: number, seen: Uint32Array, codes: Uint32Array): number {
  for (; at < indices.length; at++) {
    const code = seen[slotOf(indices[at]!)]!;
    if (code === 0) break;
    codes[at] = code - 1;
  }
  return at;
}

/** Writes the last row of each run of equal items, which are `width` words wide, and gives how many runs there are. */
export function findRuns(words: Int32Array, width: number, lasts: Uint32Array): number {
  const length = words.length / width;
  let runs = 0;
  for (let row = 1, at = width; row < length; row++, at += width) {
    if (words[at] !== words[at - width] || words[at + width - 1] !== words[at - 1]) lasts[runs++] = row - 1;
  }
  lasts[runs] = length - 1;
  return runs + 1;
}

/** The memory for the codes of one batch. */
class Memory {
  readonly groups = new Scratch();
  readonly ends = new Scratch();
}

/** Each value of a run is looked up once, so a flat chunk is cut into runs unless they look short. */
function encode(dictionary: Dictionary, chunk: Chunk, memory: Memory): Grouped {
  let { runs } = chunk;
  const items = runs ? undefined : (chunk.vector.indexed?.indices ?? chunk.vector.values);
  if (items && !Array.isArray(items) && items.BYTES_PER_ELEMENT >= 4) {
    const [words, width, lasts] = [halvesOf(items), items.BYTES_PER_ELEMENT / 4, memory.ends.rows(chunk.length)];
    if (findRuns(words.subarray(0, width * SAMPLE.rows), width, lasts) <= SAMPLE.changes) {
      const ends = lasts.subarray(0, findRuns(words, width, lasts));
      runs = { values: chunk.take(ends), ends };
      for (let run = 0; run < ends.length; run++) ends[run]!++;
    }
  }
  const groups = memory.groups.rows(runs?.ends.length ?? chunk.length);
  dictionary.encode(runs ? new Chunk(runs.values) : chunk, groups);
  return { groups, ends: runs?.ends, size: dictionary.size };
}

/** Cuts the rows wherever either of two sets of runs does. */
function pairRuns(table: PairTable, outer: Grouped, inner: Grouped, groups: Uint32Array, ends: Uint32Array): number {
  const [outerGroups, outerEnds, innerGroups, innerEnds] = [outer.groups, outer.ends!, inner.groups, inner.ends!];
  let runs = 0;
  for (let a = 0, b = 0; a < outerEnds.length; runs++) {
    const outerEnd = outerEnds[a]!;
    const innerEnd = innerEnds[b]!;
    groups[runs] = table.add(outerGroups[a]!, innerGroups[b]!);
    ends[runs] = Math.min(outerEnd, innerEnd);
    a += +(outerEnd <= innerEnd);
    b += +(innerEnd <= outerEnd);
  }
  return runs;
}

/** `recent` holds pairs that were met lately, each with its group plus one. Most rows are found there, with no hashing. */
function pairRows(table: PairTable, outer: Uint32Array, inner: Uint32Array, recent: Uint32Array, groups: Uint32Array) {
  for (let row = 0; row < groups.length; row++) {
    const a = outer[row]!;
    const b = inner[row]!;
    const slot = 3 * ((a + Math.imul(b, 2_531)) & (RECENT_PAIRS - 1));
    if (recent[slot] !== a || recent[slot + 1] !== b || recent[slot + 2] === 0) {
      recent[slot] = a;
      recent[slot + 1] = b;
      recent[slot + 2] = table.add(a, b) + 1;
    }
    groups[row] = recent[slot + 2]! - 1;
  }
}

function groupOfEachRow({ groups, ends }: Grouped, result: Uint32Array): Uint32Array {
  if (!ends) return groups;
  for (let run = 0, row = 0; run < ends.length; run++)
    for (const end = ends[run]!; row < end; row++) result[row] = groups[run]!;
  return result;
}

/** Numbers the distinct combinations of keys. */
export class Groups {
  readonly #dictionaries: Dictionary[];
  /** Each key after the first is paired with the group of those before it. */
  readonly #pairings: { table: PairTable; recent?: Uint32Array }[];
  /** The pairings take turns with these, each reading one and writing the other. */
  readonly #results = [new Memory(), new Memory()];
  readonly #key = new Memory();

  constructor(keys: readonly { column: string; type: number }[]) {
    this.#dictionaries = keys.map(({ column, type }) =>
      physicalType(type) === "text" ? new TextDictionary(column) : new NumberDictionary(),
    );
    this.#pairings = keys.slice(1).map(() => ({ table: new PairTable() }));
  }

  /** With no keys, there is one group even if there are no rows. */
  get size(): number {
    return (this.#pairings.at(-1)?.table ?? this.#dictionaries[0])?.size ?? 1;
  }

  get bytes(): number {
    return [...this.#dictionaries, ...this.#pairings.map(({ table }) => table)].reduce(
      (sum, { bytes }) => sum + bytes,
      0,
    );
  }

  /** Finds the groups of a batch of `length` rows, which is not empty. The result lasts until the next call. */
  async assign(keyAt: (index: number) => Promise<Chunk>, length: number): Promise<Grouped> {
    let outer: Grouped = { groups: Uint32Array.of(0), ends: Uint32Array.of(length), size: 1 };
    for (const [index, dictionary] of this.#dictionaries.entries()) {
      const memory = this.#results[index % 2]!;
      const inner = encode(dictionary, await keyAt(index), index === 0 ? memory : this.#key);
      outer = index === 0 ? inner : this.#pair(this.#pairings[index - 1]!, outer, inner, memory, length);
    }
    return outer;
  }

  #pair(
    pairing: { table: PairTable; recent?: Uint32Array },
    outer: Grouped,
    inner: Grouped,
    memory: Memory,
    length: number,
  ): Grouped {
    const { table } = pairing;
    const [groups, ends] = [memory.groups.rows(length), memory.ends.rows(length)];
    if (outer.ends && inner.ends) {
      const runs = pairRuns(table, outer, inner, groups, ends);
      return { groups: groups.subarray(0, runs), ends: ends.subarray(0, runs), size: table.size };
    }
    // At most one of the two has runs, so one array serves to spread them.
    pairing.recent ??= new Uint32Array(3 * RECENT_PAIRS);
    pairRows(table, groupOfEachRow(outer, ends), groupOfEachRow(inner, ends), pairing.recent, groups);
    return { groups, ends: undefined, size: table.size };
  }
}
