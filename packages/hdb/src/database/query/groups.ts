import { Scratch, type Cells } from "../columns/cells.js";
import { PairTable } from "../columns/pair-table.js";
import type { Runs } from "./accumulator.js";
import { coderOf, type Coder, type KeyColumn } from "./coders.js";

type Cut = Pick<Runs, "groups" | "ends">;

/** Memory for the runs of one batch. */
class CutMemory {
  readonly #groups = new Scratch();
  readonly #ends = new Scratch();

  fill(length: number, write: (groups: Int32Array, ends: Int32Array) => number): Cut {
    const [groups, ends] = [this.#groups.ints(length), this.#ends.ints(length)];
    const runs = write(groups, ends);
    return { groups: groups.subarray(0, runs), ends: ends.subarray(0, runs) };
  }
}

/** Numbers the distinct combinations of keys from 0, in the order that rows first have them. */
export class Groups {
  readonly #coders: Coder[];
  /** Each key after the first is paired with the group of those before it. */
  readonly #pairings: PairTable[];
  /** The pairings take turns with these, each reading one and writing the other. */
  readonly #results = [new CutMemory(), new CutMemory()];
  readonly #key = new CutMemory();

  constructor(keys: readonly KeyColumn[]) {
    this.#coders = keys.map(coderOf);
    this.#pairings = keys.slice(1).map(() => new PairTable());
  }

  /** With no keys, there is one group even if there are no rows. */
  get size(): number {
    return (this.#pairings.at(-1) ?? this.#coders[0]?.known)?.size ?? 1;
  }

  /** Finds the groups of a batch of `length` rows, which is not empty. The result lasts until the next call. */
  assign(keys: readonly Cells[], length: number): Runs {
    let cut: Cut = { groups: Int32Array.of(0), ends: Int32Array.of(length) };
    for (const [index, coder] of this.#coders.entries()) {
      const [outer, result] = [cut, this.#results[index % 2]!];
      const inner = (index === 0 ? result : this.#key).fill(length, (codes, ends) =>
        coder.code(keys[index]!, codes, ends),
      );
      cut =
        index === 0
          ? inner
          : result.fill(length, (groups, ends) => pairUp(this.#pairings[index - 1]!, outer, inner, groups, ends));
    }
    return { groups: cut.groups, ends: cut.ends, size: this.size };
  }
}

/** Cuts the rows wherever either of two cuts does. */
function pairUp(table: PairTable, outer: Cut, inner: Cut, groups: Int32Array, ends: Int32Array): number {
  const { groups: outerGroups, ends: outerEnds } = outer;
  const { groups: innerGroups, ends: innerEnds } = inner;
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
