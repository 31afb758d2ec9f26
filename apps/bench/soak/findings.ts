const MAX_EXAMPLES = 50;

/** What a run has counted, and what it found wrong. */
export class Findings {
  readonly counts = new Map<string, number>();
  /** The most milliseconds that each thing took. */
  readonly longest = new Map<string, number>();
  wrongCount = 0;

  count(what: string, by = 1): void {
    this.counts.set(what, (this.counts.get(what) ?? 0) + by);
  }

  note(what: string, ms: number): void {
    this.longest.set(what, Math.max(this.longest.get(what) ?? 0, ms));
  }

  wrong(message: string): void {
    if (++this.wrongCount <= MAX_EXAMPLES) console.error(`${new Date().toISOString()} Wrong: ${message}`);
  }
}

/** The spans of time in which something was away on purpose. */
export class Outages {
  readonly #spans: { from: number; to: number }[] = [];

  /** `grace` is how many milliseconds the service then has to notice the return. */
  async during(work: () => Promise<unknown>, grace: number): Promise<void> {
    const span = { from: Date.now(), to: Infinity };
    this.#spans.push(span);
    await work();
    span.to = Date.now() + grace;
  }

  overlaps(from: number, to = Date.now()): boolean {
    return this.#spans.some((span) => span.from <= to && from <= span.to);
  }
}
