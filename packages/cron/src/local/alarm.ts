import type { Timers } from "../time/timers.js";

/** A scheduler's one timer. */
export class Alarm {
  readonly #timers: Timers;
  readonly #ring: (expectedAt: number) => void;
  #timer: unknown;
  #ringsAt: number | null = null;

  constructor(timers: Timers, ring: (expectedAt: number) => void) {
    this.#timers = timers;
    this.#ring = ring;
  }

  /** When it will ring, or null if it is not set. */
  get ringsAt(): number | null {
    return this.#ringsAt;
  }

  set(now: number, delay: number): void {
    this.clear();
    this.#ringsAt = now + delay;
    this.#timer = this.#timers.setTimeout(this.#onTimer, delay);
  }

  clear(): void {
    if (this.#ringsAt !== null) this.#timers.clearTimeout(this.#timer);
    this.#ringsAt = null;
  }

  keepProcessAlive(keep: boolean): void {
    // An injected clock's timer can be anything.
    const timer = this.#timer as Partial<NodeJS.Timeout> | undefined;
    if (keep) timer?.ref?.();
    else timer?.unref?.();
  }

  readonly #onTimer = (): void => {
    const expectedAt = this.#ringsAt!;
    this.#ringsAt = null;
    this.#ring(expectedAt);
  };
}
