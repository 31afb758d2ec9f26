import type { Definition } from "./job.js";

/** Declarations that are never disposed must not pile up. Past this many, the lowest-ranked is forgotten. */
const MAX_PER_NAME = 100;

/** The declarations of each name that have not been disposed, ranked by revision and then by recency. */
export class Registrations<Entry extends Pick<Definition, "rules">> {
  readonly #byName = new Map<string, Entry[]>();

  add(name: string, entry: Entry): void {
    const ranked = [...(this.#byName.get(name) ?? []), entry].sort((a, b) => a.rules.revision - b.rules.revision);
    this.#byName.set(name, ranked.slice(-MAX_PER_NAME));
  }

  winner(name: string): Entry | undefined {
    return this.#byName.get(name)?.at(-1);
  }

  /** Returns whether it was the winner. */
  remove(name: string, entry: Entry): boolean {
    const wasWinner = this.winner(name) === entry;
    const others = this.#byName.get(name)?.filter((other) => other !== entry) ?? [];
    if (others.length > 0) this.#byName.set(name, others);
    else this.forget(name);
    return wasWinner;
  }

  forget(name: string): void {
    this.#byName.delete(name);
  }
}
