import { isRecorded, KEPT_RUNS, type StatusEntry } from "../jobs/status.js";
import type { Settings } from "../settings.js";

/** The latest entries. Each job's last runs are the last to go, so that a busy job does not hide a nightly one. */
export class StatusTable {
  readonly #settings: Settings;
  #entries: StatusEntry[] = [];

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  add(entry: StatusEntry): void {
    // Trimming only now and then keeps adding cheap.
    if (isRecorded(entry, this.#settings) && this.#entries.push(entry) > 2 * this.#settings.maxStatusRows) this.list();
  }

  /** Oldest first. */
  list(): readonly StatusEntry[] {
    const { maxStatusRows } = this.#settings;
    if (this.#entries.length > maxStatusRows) {
      const last = this.#lastRuns(maxStatusRows);
      let excess = this.#entries.length - maxStatusRows;
      this.#entries = this.#entries.filter((_, index) => last[index] === 1 || excess-- <= 0);
    }
    return this.#entries;
  }

  /** Keeps only the last runs of the jobs that are wanted. */
  tidy(isWanted: (id: number) => boolean): void {
    const last = this.#lastRuns(Infinity);
    this.#entries = this.#entries.filter(({ id }, index) => last[index] === 1 && isWanted(id));
  }

  clear(): void {
    this.#entries = [];
  }

  /** Marks up to `limit` entries, newest first. */
  #lastRuns(limit: number): Uint8Array {
    const marks = new Uint8Array(this.#entries.length);
    const counts = new Map<number, number>();
    for (let index = marks.length - 1; index >= 0 && limit > 0; index--) {
      const { id, skipped } = this.#entries[index]!;
      const count = counts.get(id) ?? 0;
      if (skipped !== null || count === KEPT_RUNS) continue;
      counts.set(id, count + 1);
      marks[index] = 1;
      limit--;
    }
    return marks;
  }
}
