import { MAX_TIMER_MS } from "@kc/internal";
import { HttpClientError } from "./errors.js";

/** One listener serves every request on a signal, since Node warns of a leak at the eleventh. */
const followers = new WeakMap<AbortSignal, Set<Lifetime>>();

function followersOf(signal: AbortSignal): Set<Lifetime> {
  const known = followers.get(signal);
  if (known) return known;
  const lifetimes = new Set<Lifetime>();
  followers.set(signal, lifetimes);
  signal.addEventListener("abort", () => lifetimes.forEach((each) => each.abort(signal.reason as Error)));
  return lifetimes;
}

/**
 * The span of one request, and what can cut it short: its timeout and the caller's signal. An `AbortController` for
 * each request would cost a good part of a small one, so it is made only when someone asks for `signal`.
 */
export class Lifetime {
  /** Names the request in the timeout's message. */
  describe: () => string = () => "The request";
  /** True while the next move is the reader's: a slow reader is not a silent server. */
  waitingForReader = false;

  readonly #timeout: number;
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #cleanUps: (() => void)[] = [];
  #startedAt = performance.now();
  #streaming = false;
  #ended = false;
  #outcome: { reason: Error } | undefined;
  #controller: AbortController | undefined;
  #interrupt: ((reason: Error) => void) | undefined;

  constructor(timeout: number, signal: AbortSignal | undefined) {
    signal?.throwIfAborted();
    this.#timeout = timeout === 0 || timeout > MAX_TIMER_MS ? Infinity : timeout;
    if (this.#timeout !== Infinity) this.#timer = setTimeout(() => this.#expire(), timeout);
    if (signal) {
      const lifetimes = followersOf(signal).add(this);
      this.onEnd(() => lifetimes.delete(this));
    }
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#outcome) this.#controller.abort(this.#outcome.reason);
    return this.#controller.signal;
  }

  /** Milliseconds until the timeout. */
  get remaining(): number {
    return this.#startedAt + this.#timeout - performance.now();
  }

  /** Called as a stream moves, which makes the timeout a bound on silence. */
  restartTimeout(): void {
    if (this.#ended) return;
    this.#streaming = true;
    this.#startedAt = performance.now();
    this.#timer?.refresh();
  }

  throwIfAborted(): void {
    if (this.#outcome) throw this.#outcome.reason;
  }

  /** Says how to stop the step that is starting. It replaces the previous step's. */
  interruptWith(interrupt: (reason: Error) => void): void {
    this.throwIfAborted();
    this.#interrupt = interrupt;
  }

  /** Waits for work that we cannot stop, but no longer than the request lasts. */
  race<T>(work: T | PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      Promise.resolve(work).then(resolve, reject);
      this.throwIfAborted();
      this.onEnd(() => this.#outcome && reject(this.#outcome.reason));
    });
  }

  sleep(milliseconds: number): Promise<void> {
    return this.race(
      new Promise((resolve) => {
        const timer = setTimeout(resolve, Math.min(milliseconds, MAX_TIMER_MS));
        this.onEnd(() => clearTimeout(timer));
      }),
    );
  }

  onEnd(cleanUp: () => void): void {
    if (this.#ended) cleanUp();
    else this.#cleanUps.push(cleanUp);
  }

  abort(reason: Error): void {
    if (this.#ended) return;
    this.#outcome = { reason };
    this.#interrupt?.(reason);
    this.#controller?.abort(reason);
    this.end();
  }

  end(): void {
    if (this.#ended) return;
    this.#ended = true;
    clearTimeout(this.#timer);
    for (const cleanUp of this.#cleanUps) cleanUp();
  }

  #expire(): void {
    if (this.waitingForReader) return;
    const problem = this.#streaming ? "was silent for" : "did not finish within";
    const message = `${this.describe()} ${problem} ${this.#timeout} ms. Raise timeout if it needs longer.`;
    this.abort(new HttpClientError("HttpTimeoutException", message));
  }
}
