/** Lets a few callers work at once, and the rest wait in the order that they came. */
export class Turns {
  readonly #waiting = new Set<() => void>();
  #free: number;

  constructor(places: number) {
    this.#free = places;
  }

  get waiting(): number {
    return this.#waiting.size;
  }

  /** Each turn that is taken must be given back. */
  async take(...signals: (AbortSignal | undefined)[]): Promise<void> {
    for (const signal of signals) signal?.throwIfAborted();
    if (this.#free > 0) return void this.#free--;
    const aborted = await new Promise<AbortSignal | undefined>((resolve) => {
      const end = () => {
        this.#waiting.delete(end);
        for (const signal of signals) signal?.removeEventListener("abort", end);
        resolve(signals.find((signal) => signal?.aborted));
      };
      this.#waiting.add(end);
      for (const signal of signals) signal?.addEventListener("abort", end);
    });
    aborted?.throwIfAborted();
  }

  give(): void {
    const [next] = this.#waiting;
    if (next) next();
    else this.#free++;
  }
}
