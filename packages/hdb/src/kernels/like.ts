export const MAX_PATTERN_LENGTH = 1_000;

const MEMBER = /(.)(?:-(.))?/gsu;

type Step = (code: number) => boolean;

const codeOf = (char: string) => char.codePointAt(0)!;

/** Gives a test for each character that a pattern consumes, and how many of those come before each star. */
function parse(pattern: string): { steps: Step[]; stars: number[] } {
  const chars = [...pattern];
  const steps: Step[] = [];
  const stars: number[] = [];
  for (let at = 0; at < chars.length; at++) {
    const char = chars[at]!;
    if (char === "*") stars.push(steps.length);
    else if (char !== "[") steps.push((code) => char === "?" || code === codeOf(char));
    else {
      const isNegated = chars[at + 1] === "^";
      const first = at + (isNegated ? 2 : 1);
      // A `]` that comes first in a class is one of its members, as in q.
      at = chars.indexOf("]", first + 1);
      if (at < 0) throw new Error("the pattern has a [ with no ]. Write [[] to match the bracket itself");
      const members = [...chars.slice(first, at).join("").matchAll(MEMBER)];
      const ranges = members.map(([, low, high = low]) => [codeOf(low!), codeOf(high!)] as const);
      steps.push((code) => ranges.some(([low, high]) => code >= low && code <= high) !== isNegated);
    }
  }
  return { steps, stars };
}

/**
 * One of q's patterns, as an automaton in which bit n says that n steps have matched. All of its states advance at once,
 * so a character costs one operation for every 32 steps, whatever the pattern's stars and classes.
 */
export class Pattern {
  readonly #steps: Step[];
  readonly #stars: Int32Array;
  readonly #state: Int32Array;
  readonly #endsWithStar: boolean;
  /** For each character that has been met, these are the states that it leads into. */
  readonly #ascii: (Int32Array | undefined)[] = new Array<undefined>(128).fill(undefined);
  readonly #others = new Map<number, Int32Array>();

  constructor(pattern: string) {
    const { steps, stars } = parse(pattern);
    this.#steps = steps;
    this.#stars = this.#bits(stars);
    this.#state = this.#bits([]);
    this.#endsWithStar = stars.at(-1) === steps.length;
  }

  test(text: string): boolean {
    this.#state.fill(0)[0] = 1;
    for (const char of text) if (!this.#advance(codeOf(char))) return false;
    return this.#hasMatched();
  }

  /** Tests stored bytes with no decoding. It gives `undefined` if they are not ASCII. */
  testBytes(bytes: Uint8Array, start: number, end: number): boolean | undefined {
    const state = this.#state;
    for (let word = 0; word < state.length; word++) state[word] = +(word === 0);
    for (let at = start; at < end; at++) {
      if (bytes[at]! > 127) return undefined;
      if (!this.#advance(bytes[at]!)) return false;
      if (this.#endsWithStar && this.#hasMatched()) return true;
    }
    return this.#hasMatched();
  }

  #bits(states: readonly number[]): Int32Array {
    const words = new Int32Array((this.#steps.length >> 5) + 1);
    for (const state of states) words[state >> 5]! |= 1 << state;
    return words;
  }

  #learn(code: number): Int32Array {
    const entered = this.#bits(this.#steps.flatMap((step, at) => (step(code) ? at + 1 : [])));
    if (code < 128) this.#ascii[code] = entered;
    else this.#others.set(code, entered);
    return entered;
  }

  /** Tells whether any state is left. */
  #advance(code: number): boolean {
    const entered = (code < 128 ? this.#ascii[code] : this.#others.get(code)) ?? this.#learn(code);
    const state = this.#state;
    let any = 0;
    for (let word = 0, carry = 0; word < state.length; word++) {
      const before = state[word]!;
      any |= state[word] = (((before << 1) | carry) & entered[word]!) | (before & this.#stars[word]!);
      carry = before >>> 31;
    }
    return any !== 0;
  }

  #hasMatched(): boolean {
    return (this.#state[this.#steps.length >> 5]! & (1 << this.#steps.length)) !== 0;
  }
}
