import { MAX_TIMER_MS, messageOf } from "@kc/internal";
import type { Context } from "./context.js";
import { OAuthError } from "../../shared/errors.js";

/** A token or keys. Times are epoch milliseconds. */
export interface Lease<T> {
  readonly value: T;
  readonly expiresAt?: number;
  /** Given for one that is not new, whose life would otherwise be counted from now. */
  readonly issuedAt?: number;
}

export interface Source<T> {
  /** Names it in messages, as in "the token for example.com". */
  readonly name: string;
  readonly initial?: Lease<T>;
  /** `stale` is what is being replaced. */
  readonly renew?: (stale: T | undefined) => Promise<Lease<T>>;
  /** Whether to renew while idle too, because the provider ends a session that is not used. */
  readonly keepAlive?: boolean;
  /** Milliseconds to reuse a value whose expiry is unknown. @default until a server refuses it */
  readonly reuseFor?: number;
}

/** How long a request that has a good token in hand waits for a newer one. */
const PATIENCE = 2000;
/** The pause after an early renewal has failed, and the least between two while idle. */
const PAUSE = 30_000;

/** Keeps a value fresh. Callers share one renewal, or each expiry would send the provider a burst. */
export class Renewing<T> {
  readonly #source: Source<T>;
  readonly #context: Context;
  #lease: Lease<T> | undefined;
  #renewAt = -Infinity;
  #usableUntil = -Infinity;
  /** Lasts for one renewal. If that fails the value is tried again, since other servers may well accept it. */
  #isRefused = false;
  #pending: Promise<T> | undefined;
  #pendingOrCurrent: Promise<T> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #released = false;

  constructor(source: Source<T>, context: Context) {
    this.#source = source;
    this.#context = context;
    if (source.initial) this.#hold(source.initial);
  }

  get expiresAt(): number | undefined {
    return this.#lease?.expiresAt;
  }

  async get(): Promise<T> {
    const lease = this.#isRefused ? undefined : this.#lease;
    const now = Date.now();
    // With no way to renew, the server is the judge of what we have.
    if (lease && (now < this.#renewAt || !this.#source.renew)) return lease.value;
    if (lease && now < this.#usableUntil) return (this.#pendingOrCurrent ??= this.#renewEarly(lease.value));
    return this.#renew();
  }

  /** A server refused `value`. Returns whether `get` may now give another. */
  refused(value: T): boolean {
    if (!this.#source.renew) return false;
    if (value === this.#lease?.value) this.#isRefused = true;
    return true;
  }

  release(): void {
    this.#released = true;
    clearTimeout(this.#timer);
  }

  #renew(): Promise<T> {
    return (this.#pending ??= this.#context.track(
      this.#fetch().finally(() => {
        this.#pending = this.#pendingOrCurrent = undefined;
        this.#isRefused = false;
      }),
    ));
  }

  async #fetch(): Promise<T> {
    const { name, renew } = this.#source;
    this.#context.signal.throwIfAborted();
    const lease = await renew!(this.#lease?.value);
    this.#hold(lease);
    this.#context.logger.debug("Renewed {}", name);
    return lease.value;
  }

  /** Neither a failure nor a slow provider holds up a request while `current` is still good. */
  #renewEarly(current: T): Promise<T> {
    return new Promise((resolve, reject) => {
      const isGood = () => Date.now() < this.#usableUntil;
      const timer = setTimeout(() => isGood() && resolve(current), PATIENCE);
      this.#renew()
        .finally(() => clearTimeout(timer))
        .then(resolve, (error: Error) => {
          if (!isGood()) return reject(error);
          this.#pause(error);
          resolve(current);
        });
    });
  }

  #hold(lease: Lease<T>): void {
    const now = Date.now();
    const { expiresAt, issuedAt = now } = lease;
    this.#lease = lease;
    this.#usableUntil = expiresAt ?? Infinity;
    this.#renewAt =
      expiresAt === undefined
        ? now + (this.#source.reuseFor ?? Infinity)
        : expiresAt - Math.min(this.#context.renewEarly, Math.max(0, expiresAt - issuedAt) / 2);
    this.#scheduleIdleRenewal();
  }

  #pause(error: unknown): void {
    this.#context.logger.warn("Cannot renew {} [ Error: {} ]", this.#source.name, messageOf(error));
    this.#renewAt = Math.min(Date.now() + PAUSE, this.#usableUntil);
    const isFinal = error instanceof OAuthError && error.code === "SignInRequiredException";
    if (!isFinal && Date.now() < this.#usableUntil) this.#scheduleIdleRenewal();
  }

  #scheduleIdleRenewal(): void {
    clearTimeout(this.#timer);
    const wait = Math.max(this.#renewAt - Date.now(), PAUSE);
    if (!this.#source.keepAlive || this.#released || wait > MAX_TIMER_MS) return;
    this.#timer = setTimeout(() => void this.#renew().catch((error) => this.#pause(error)), wait).unref();
  }
}
