import { messageOf } from "@kc/internal";
import type { Logger } from "@kc/log";
import { OAuthError } from "../../shared/errors.js";
import { SIGNATURE_FAILED } from "../core/refusals.js";
import type { SigningKey } from "./fetch-keys.js";

const HOUR = 3_600_000;
const REFRESH_MS = 2 * HOUR;
const USABLE_MS = 24 * HOUR;
/** The pause after a failed fetch: while the old keys still serve, and when there are none. */
const RETRY_MS = 30_000;
const URGENT_RETRY_MS = 1000;
/** Anyone can invent key ids, so they cause one fetch in this long at most. */
const UNKNOWN_KEY_PAUSE_MS = 10_000;

/** False when the clock has been set back past `start`, so that nothing waits for it to catch up. */
function isWithin(start: number, length: number, now: number): boolean {
  return now >= start && now - start < length;
}

/** One issuer's keys. Nothing is fetched until a token needs them. */
export class KeySet {
  readonly #issuer: string;
  readonly #fetch: () => Promise<SigningKey[]>;
  readonly #logger: Logger;
  #keys = new Set<SigningKey>();
  #fetchedAt = -Infinity;
  #attemptedAt = -Infinity;
  #unknownKeyAt = -Infinity;
  /** Why the last fetch failed, if it did. */
  #failure: unknown;
  #pending: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(issuer: string, fetch: () => Promise<SigningKey[]>, logger: Logger) {
    this.#issuer = issuer;
    this.#fetch = fetch;
    this.#logger = logger;
  }

  /** Whether a signature by `key` still stands, with no need to ask the issuer. */
  vouchesFor(key: SigningKey, now: number): boolean {
    return this.#keys.has(key) && this.#isUsable(now) && !this.#isDue(now);
  }

  /** The keys that a token with this key id and algorithm may be signed with. Throws a 503 when that cannot be known. */
  find(id: unknown, algorithm: string): SigningKey[] | Promise<SigningKey[]> {
    const now = Date.now();
    const known = this.#matching(id, algorithm);
    return known.length > 0 && !this.#isDue(now) ? known : this.#ask(id, algorithm, known.length > 0, now);
  }

  async #ask(id: unknown, algorithm: string, isKnown: boolean, now: number): Promise<SigningKey[]> {
    if (this.#isDue(now)) {
      const refreshed = this.#refresh();
      // An issuer that is known to be down is not waited for while the old keys serve.
      if (!this.#failure || !isKnown) await refreshed;
    } else {
      const mayAsk = this.#isUsable(now) && !isWithin(this.#unknownKeyAt, UNKNOWN_KEY_PAUSE_MS, now);
      if (mayAsk) this.#unknownKeyAt = now;
      await (mayAsk ? this.#refresh() : this.#pending);
    }

    const keys = this.#matching(id, algorithm);
    if (keys.length > 0 || !this.#failure) return keys;
    const message = `${SIGNATURE_FAILED}: the keys of ${this.#issuer} cannot be fetched`;
    const options = { statusCode: 503, headers: { "retry-after": "5" }, cause: this.#failure };
    throw new OAuthError("IssuerUnavailableException", message, options);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  #matching(id: unknown, algorithm: string): SigningKey[] {
    if (!this.#isUsable(Date.now())) return [];
    return [...this.#keys].filter(
      (key) => key.algorithm === algorithm && (id === undefined || key.id === undefined || key.id === id),
    );
  }

  #isUsable(now: number): boolean {
    return now - this.#fetchedAt < USABLE_MS;
  }

  #isDue(now: number): boolean {
    if (!this.#failure) return !isWithin(this.#fetchedAt, REFRESH_MS, now);
    return !isWithin(this.#attemptedAt, this.#isUsable(now) ? RETRY_MS : URGENT_RETRY_MS, now);
  }

  #refresh(): Promise<void> {
    return (this.#pending ??= this.#load().finally(() => (this.#pending = undefined)));
  }

  async #load(): Promise<void> {
    try {
      const fetched = await this.#fetch();
      // A key that is still published keeps its identity, and so the tokens cached under it.
      const known = new Map([...this.#keys].map((key) => [key.fingerprint, key]));
      this.#keys = new Set(fetched.map((key) => known.get(key.fingerprint) ?? key));
      this.#fetchedAt = Date.now();
      if (this.#failure) this.#logger.info("Issuer is reachable again [ Issuer: {} ]", this.#issuer);
      this.#failure = undefined;
    } catch (error) {
      if (!this.#failure && !this.#isClosed) {
        this.#logger.warn("Cannot fetch keys [ Issuer: {} ] [ Cause: {} ]", this.#issuer, messageOf(error));
      }
      this.#failure = error;
    }
    this.#attemptedAt = Date.now();
    clearTimeout(this.#timer);
    if (this.#isClosed) return;
    // A little early, so that no request waits for it, and an idle server meets an outage with recent keys.
    this.#timer = setTimeout(() => void this.#refresh(), this.#failure ? RETRY_MS : REFRESH_MS - RETRY_MS).unref();
  }
}
