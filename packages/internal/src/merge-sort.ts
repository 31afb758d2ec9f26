type RowOrder = (a: number, b: number) => number;

const STEP_ROWS = 8192;

/** A stable merge sort that can stop after any step, which the built-in sort cannot. */
class MergeSort {
  /** With no instance alive, V8 forgets their shape, and with it the compiled code of the loop. */
  static readonly keepsShape = new MergeSort(new Uint32Array(0), () => 0);

  from: Uint32Array;
  #to: Uint32Array;
  readonly #compare: RowOrder;
  #width = 1;
  /** These are the next position to fill, the ends of the two runs being merged, and the next row of each. */
  #at = 0;
  #middle = 0;
  #end = 0;
  #left = 0;
  #right = 0;

  constructor(rows: Uint32Array, compare: RowOrder) {
    this.from = rows;
    this.#to = new Uint32Array(rows.length);
    this.#compare = compare;
  }

  /** Moves about `steps` rows, and tells whether any work is left. */
  advance(steps: number): boolean {
    const { length } = this.from;
    while (this.#width < length && steps > 0) {
      if (this.#at === this.#end) {
        this.#left = this.#at;
        this.#right = this.#middle = Math.min(this.#at + this.#width, length);
        this.#end = Math.min(this.#middle + this.#width, length);
      }
      const stop = Math.min(this.#end, this.#at + steps);
      steps -= stop - this.#at;
      this.#merge(stop);
      if (this.#at < length) continue;
      [this.from, this.#to] = [this.#to, this.from];
      this.#width *= 2;
      this.#at = this.#end = 0;
    }
    return this.#width < length;
  }

  #merge(stop: number): void {
    const from = this.from;
    const to = this.#to;
    const compare = this.#compare;
    const middle = this.#middle;
    const end = this.#end;
    let left = this.#left;
    let right = this.#right;
    // Rows that are nearly in order are common, and then a whole run comes before the other.
    const isOrdered = right === end || (this.#width > 4 && compare(from[middle - 1]!, from[right]!) <= 0);
    for (let at = this.#at; at < stop; at++) {
      const takesLeft = left < middle && (isOrdered || right === end || compare(from[left]!, from[right]!) <= 0);
      to[at] = from[takesLeft ? left++ : right++]!;
    }
    this.#at = stop;
    this.#left = left;
    this.#right = right;
  }
}

/** Sorts row numbers stably, and awaits `pause` between steps. It uses `rows` as working space. */
export async function mergeSort(rows: Uint32Array, compare: RowOrder, pause: () => unknown): Promise<Uint32Array> {
  const sort = new MergeSort(rows, compare);
  while (sort.advance(STEP_ROWS)) await pause();
  return sort.from;
}
