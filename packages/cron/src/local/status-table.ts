import { isRecorded, type StatusEntry } from "../jobs/status.js";
import type { Settings } from "../settings.js";

/** The latest entries, in a ring. */
export class StatusTable {
  readonly #settings: Settings;
  #entries: StatusEntry[] = [];
  #oldest = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  add(entry: StatusEntry): void {
    if (!isRecorded(entry, this.#settings)) return;
    const { maxStatusRows } = this.#settings;
    if (this.#entries.length < maxStatusRows) {
      this.#entries.push(entry);
    } else {
      this.#entries[this.#oldest] = entry;
      this.#oldest = (this.#oldest + 1) % maxStatusRows;
    }
  }

  /** Oldest first. */
  list(): StatusEntry[] {
    return [...this.#entries.slice(this.#oldest), ...this.#entries.slice(0, this.#oldest)];
  }

  clear(): void {
    this.#entries = [];
    this.#oldest = 0;
  }
}
