/** A clock that moves only when told to. As on a real machine, its timers know nothing of a jump. */
export class ManualClock {
  #wall: number;
  #elapsed = 0;
  readonly timers = new Set<{ at: number; callback: () => void }>();

  constructor(start: string | number) {
    this.#wall = new Date(start).getTime();
  }

  now(): number {
    return this.#wall;
  }

  setTimeout(callback: () => void, milliseconds: number) {
    // As Node does.
    const timer = { at: this.#elapsed + (milliseconds >= 1 && milliseconds < 2 ** 31 ? milliseconds : 1), callback };
    this.timers.add(timer);
    return timer;
  }

  clearTimeout(timer): void {
    this.timers.delete(timer);
  }

  jump(milliseconds: number): void {
    this.#wall += milliseconds;
  }

  /** Lets time pass, with each timer and what it awaits on the way. */
  async advance(milliseconds: number): Promise<void> {
    const end = this.#elapsed + milliseconds;
    await settle();
    for (let timer = this.#first(); timer && timer.at <= end; timer = this.#first()) {
      this.#moveTo(Math.max(timer.at, this.#elapsed));
      this.timers.delete(timer);
      timer.callback();
      await settle();
    }
    this.#moveTo(end);
  }

  /** Fires the next timer without moving the clock. */
  async wake(): Promise<void> {
    const wait = (this.#first()?.at ?? this.#elapsed) - this.#elapsed;
    this.jump(-wait);
    await this.advance(wait);
  }

  #first() {
    return [...this.timers].sort((a, b) => a.at - b.at)[0];
  }

  #moveTo(elapsed: number): void {
    this.#wall += elapsed - this.#elapsed;
    this.#elapsed = elapsed;
  }
}

const settle = () => new Promise((resolve) => setImmediate(resolve));
