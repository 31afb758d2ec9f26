/** Bounds the text of the tokens in each generation, since one token may be 64 kB. */
const MAX_GENERATION_LENGTH = 16 * 1024 * 1024;

/** The end of the signature tells tokens apart, and is far quicker to hash than the whole. */
const keyOf = (token: string) => token.slice(-24);

/** Two generations: when the newer is full the older is dropped, less whatever was used in the meantime. */
export class TokenCache<Entry extends { token: string }> {
  readonly #generationSize: number;
  #newer = new Map<string, Entry>();
  #older = new Map<string, Entry>();
  #length = 0;

  constructor(maxSize: number) {
    this.#generationSize = Math.floor(maxSize / 2);
  }

  get(token: string): Entry | undefined {
    const key = keyOf(token);
    const recent = this.#newer.get(key);
    const entry = recent ?? this.#older.get(key);
    if (entry?.token !== token) return undefined;
    if (!recent) this.add(entry);
    return entry;
  }

  add(entry: Entry): void {
    if (this.#generationSize === 0) return;
    if (this.#newer.size >= this.#generationSize || this.#length >= MAX_GENERATION_LENGTH) {
      this.#older = this.#newer;
      this.#newer = new Map();
      this.#length = 0;
    }
    this.#newer.set(keyOf(entry.token), entry);
    this.#length += entry.token.length;
  }
}
