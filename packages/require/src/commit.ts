import type { Participant, Reload } from "@kc/internal";

/** What the new code of one reload has registered. All of it takes effect in one step, or none of it does. */
export class Commit implements Reload {
  readonly #replaced: ReadonlySet<string>;
  readonly #onError: (error: unknown) => void;
  readonly #participants: Participant[] = [];
  #state: "open" | "committed" | "aborted" = "open";

  /** `replaced` are the references that hold the old version's exports. */
  constructor(replaced: Iterable<string>, onError: (error: unknown) => void) {
    this.#replaced = new Set(replaced);
    this.#onError = onError;
  }

  replaces(reference: string): boolean {
    return this.#replaced.has(reference);
  }

  join(participant: Participant): void {
    this.#participants.push(participant);
    // An `init` that has timed out, or has failed in one branch, can still be running.
    if (this.#state === "aborted") void this.abort();
  }

  /** Calls `switchReferences` and commits every participant, with nothing in between. */
  async complete(switchReferences: () => void): Promise<void> {
    for (const participant of this.#participants) await participant.prepare?.();
    switchReferences();
    for (const participant of this.#close("committed")) {
      try {
        participant.commit();
      } catch (error) {
        // The references have switched, so the others must follow them.
        this.#onError(error);
      }
    }
  }

  /** Never rejects. */
  async abort(): Promise<void> {
    for (const participant of this.#close("aborted").reverse()) {
      try {
        await participant.abort?.();
      } catch (error) {
        this.#onError(error);
      }
    }
  }

  #close(state: "committed" | "aborted"): Participant[] {
    this.#state = state;
    return this.#participants.splice(0);
  }
}
