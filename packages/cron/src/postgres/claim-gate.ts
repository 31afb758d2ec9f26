/**
 * A reload stores its jobs first, and switches references a moment later. This instance claims no run in between, so
 * that each run has the arguments and the function of one version.
 */
export class ClaimGate {
  readonly #claims = new Set<Promise<unknown>>();
  readonly #closures = new Set<Promise<void>>();

  async pass<Result>(claim: () => Promise<Result>): Promise<Result> {
    while (this.#closures.size > 0) await Promise.all(this.#closures);
    const result = claim();
    this.#claims.add(result);
    return result.finally(() => this.#claims.delete(result));
  }

  /** Waits for the claims that are on their way, and returns the function that opens the gate again. */
  async close(): Promise<() => void> {
    let open = () => {};
    const closure = new Promise<void>((resolve) => (open = resolve));
    this.#closures.add(closure);
    await Promise.allSettled(this.#claims);
    return () => {
      this.#closures.delete(closure);
      open();
    };
  }
}
