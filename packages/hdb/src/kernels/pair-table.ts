/** A slot holds the two words and their number plus one, so that zero marks a free slot. */
const SLOT = 3;
/** Nobody can choose values that collide, since the hash differs in each process. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** Numbers distinct pairs of 32-bit words from 0, in the order that they are added. A Map would box every long. */
export class PairTable {
  /** With no instance alive, V8 forgets their shape, and with it the compiled code of every loop that used one. */
  static readonly keepsShape = new PairTable();

  size = 0;
  #mask = 63;
  #slots = new Int32Array(64 * SLOT);

  #locate(first: number, second: number): number {
    const slots = this.#slots;
    let hash = Math.imul(first ^ SEED, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ second, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    for (hash ^= hash >>> 16; ; hash++) {
      const at = (hash & this.#mask) * SLOT;
      if (slots[at + 2] === 0 || (slots[at] === first && slots[at + 1] === second)) return at;
    }
  }

  get bytes(): number {
    return this.size * 4 * SLOT * 4;
  }

  /** Gives the pair's number, which is new if the pair is. */
  add(first: number, second: number): number {
    const at = this.#locate(first, second);
    const known = this.#slots[at + 2]!;
    if (known !== 0) return known - 1;
    this.#store(at, first, second, ++this.size);
    if (2 * this.size > this.#mask) this.#grow();
    return this.size - 1;
  }

  #store(at: number, first: number, second: number, count: number): void {
    this.#slots[at] = first;
    this.#slots[at + 1] = second;
    this.#slots[at + 2] = count;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    this.#mask = 2 * this.#mask + 1;
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + 2] !== 0) this.#store(this.#locate(old[at]!, old[at + 1]!), old[at]!, old[at + 1]!, old[at + 2]!);
    }
  }
}
