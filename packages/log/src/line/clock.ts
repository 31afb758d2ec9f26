import { zoneOf, type Zone } from "./zone.js";

const threeDigits = (value: number) => String(value).padStart(3, "0");

/** The time as text. A date is worked out once a second, not once a line. */
export class Clock {
  readonly #zone: Zone;
  #epochMs = 0;
  #second = NaN;
  #date = "";
  #wholeTime = "";
  /** What to add to `performance.now()` to get the wall clock. */
  #origin = performance.timeOrigin;

  constructor(timezone = "UTC") {
    this.#zone = zoneOf(timezone);
  }

  /** Reads the clock. The other members describe this reading. */
  tick(): void {
    this.#epochMs = Date.now();
    const second = Math.floor(this.#epochMs / 1000);
    if (second === this.#second) return;
    const local = new Date(second * 1000 + this.#zone(second * 1000)).toISOString();
    this.#second = second;
    this.#date = local.slice(0, 10).replaceAll("-", ".");
    this.#wholeTime = local.slice(11, 20);
  }

  get epochMs(): number {
    return this.#epochMs;
  }

  get date(): string {
    return this.#date;
  }

  get time(): string {
    return this.#wholeTime + threeDigits(this.#epochMs - this.#second * 1000);
  }

  /** Microseconds come from the monotonic clock, which is pulled back to the wall clock whenever they part. */
  get preciseTime(): string {
    const fraction = performance.now() + this.#origin - this.#epochMs;
    const bounded = Math.min(Math.max(fraction, 0), 0.999);
    this.#origin += bounded - fraction;
    return `${this.time}${threeDigits(Math.round(bounded * 1000))}000`;
  }
}
