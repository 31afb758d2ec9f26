import type { Logger } from "@kc/log";
import { messageOf, OAuthError } from "../../errors.js";
import type { SigningKey } from "./fetch-keys.js";
import { signatureFailed } from "./rejection.js";

const hour = 3_600_000;
const refreshMs = 2 * hour;
const usableMs = 24 * hour;
/** The pause after a failed fetch: while the old keys still serve, and when there are none. */
const retryMs = 30_000;
const urgentRetryMs = 1000;
/** Anyone can invent key ids, so they cause one fetch in this long at most. */
const unknownKeyPauseMs = 10_000;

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

  /** The keys that a token with this key id may be signed with. Throws a 503 when that cannot be known. */
  async find(id: unknown): Promise<SigningKey[]> {
    const now = Date.now();
    const isKnown = this.#matching(id).length > 0;
    if (this.#isDue(now)) {
      const refreshed = this.#refresh();
      // An issuer that is known to be down is not waited for while the old keys serve.
      if (!this.#failure || !isKnown) await refreshed;
    } else if (!isKnown) {
      const mayAsk = this.#isUsable(now) && !isWithin(this.#unknownKeyAt, unknownKeyPauseMs, now);
      if (mayAsk) this.#unknownKeyAt = now;
      await (mayAsk ? this.#refresh() : this.#pending);
    }

    const keys = this.#matching(id);
    if (keys.length > 0 || !this.#failure) return keys;
    const message = `${signatureFailed}: the keys of ${this.#issuer} cannot be fetched`;
    const options = { statusCode: 503, headers: { "retry-after": "5" }, cause: this.#failure };
    throw new OAuthError("IssuerUnavailableException", message, options);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  #matching(id: unknown): SigningKey[] {
    if (!this.#isUsable(Date.now())) return [];
    return [...this.#keys].filter((key) => id === undefined || key.id === undefined || key.id === id);
  }

  #isUsable(now: number): boolean {
    return now - this.#fetchedAt < usableMs;
  }

  #isDue(now: number): boolean {
    if (!this.#failure) return !isWithin(this.#fetchedAt, refreshMs, now);
    return !isWithin(this.#attemptedAt, this.#isUsable(now) ? retryMs : urgentRetryMs, now);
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
    this.#timer = setTimeout(() => void this.#refresh(), this.#failure ? retryMs : refreshMs - retryMs).unref();
  }
}
