/** Lets a few callers work at once, and the rest wait in the order that they came. No principal gets every place. */
export class Turns {
  readonly #places: number;
  readonly #share: number;
  readonly #holders: (string | undefined)[] = [];
  readonly #waiting = new Set<() => void>();

  constructor(places: number, share: number) {
    this.#places = places;
    this.#share = share;
  }

  get waiting(): number {
    return this.#waiting.size;
  }

  /** Gives the function that ends the turn. */
  async take(principal: string | undefined, ...signals: (AbortSignal | undefined)[]): Promise<() => void> {
    const aborted = await new Promise<AbortSignal | undefined>((resolve) => {
      const attempt = () => {
        const found = signals.find((signal) => signal?.aborted);
        if (!found && !this.#admit(principal)) return;
        this.#waiting.delete(attempt);
        for (const signal of signals) signal?.removeEventListener("abort", attempt);
        resolve(found);
      };
      this.#waiting.add(attempt);
      for (const signal of signals) signal?.addEventListener("abort", attempt);
      attempt();
    });
    aborted?.throwIfAborted();
    return () => {
      this.#holders.splice(this.#holders.indexOf(principal), 1);
      for (const attempt of this.#waiting) attempt();
    };
  }

  #admit(principal: string | undefined): boolean {
    const held = principal === undefined ? 0 : this.#holders.filter((holder) => holder === principal).length;
    if (this.#holders.length === this.#places || held === this.#share) return false;
    this.#holders.push(principal);
    return true;
  }
}
