import type { HttpClient } from "@kc/http-client";
import { messageOf, RepeatLog } from "@kc/internal";
import { openClient } from "../../shared/http.js";
import { isLoopback } from "../../shared/loopback.js";
import { printable } from "../core/printable.js";
import { closedError } from "../core/refusals.js";
import { missingField, missingToken, rejection, SIGNATURE_FAILED } from "../core/rejection.js";
import type { CallerCredentials, VerifiedToken } from "../core/types.js";
import { checkAudience, checkLifetime, toVerifiedToken } from "./claims.js";
import { decodeToken, type Claims } from "./decode.js";
import { fetchKeys, type SigningKey } from "./fetch-keys.js";
import { KeySet } from "./key-set.js";
import type { TokenSettings, Trust } from "./settings.js";
import { TokenCache } from "./token-cache.js";

interface Remembered<Caller> {
  token: string;
  caller: Caller;
  validUntil: number;
  keys: KeySet;
  key: SigningKey;
}

export function tokenOf({ headers, password }: CallerCredentials): string | undefined {
  const authorization = headers?.authorization ?? "";
  return /^bearer\s/i.test(authorization) ? authorization.slice("bearer".length) : password;
}

/** Checks tokens, and remembers who each stands for. It is the core of a verifier and of access control. */
export class TokenChecker<Caller extends object> {
  readonly #trust: Trust;
  readonly #clockTolerance: number;
  readonly #identify: (token: VerifiedToken) => Caller;
  readonly #client: HttpClient;
  readonly #cache: TokenCache<Remembered<Caller>>;
  readonly #rejections: RepeatLog;
  readonly #stop = new AbortController();
  readonly #keySets = new Map<unknown, KeySet>();
  readonly #callers = new WeakSet<object>();
  #closing: Promise<void> | undefined;

  /** @param identify says who a valid token stands for. It may still reject the token. */
  constructor(trust: Trust, settings: TokenSettings, identify: (token: VerifiedToken) => Caller) {
    const { logger } = settings;
    this.#trust = trust;
    this.#clockTolerance = settings.clockTolerance;
    this.#identify = identify;
    this.#client = openClient(settings.http);
    this.#cache = new TokenCache(settings.maxCachedTokens);
    this.#rejections = new RepeatLog(logger, "Token rejected");
    for (const url of trust.issuers) {
      const fetch = () => fetchKeys(this.#client, url, trust.algorithms, this.#stop.signal);
      this.#keySets.set(url, new KeySet(url, fetch, logger));
      if (isExposed(url)) logger.warn("Keys fetched without TLS can be forged on the way [ Issuer: {} ]", url);
    }
  }

  verify(given: unknown): Caller | Promise<Caller> {
    if (this.#closing) throw closedError();
    const token = typeof given === "string" ? given.trim() : "";
    if (token === "") throw missingToken();
    const seen = this.#cache.get(token);
    const now = Date.now();
    if (seen && now < seen.validUntil && seen.keys.vouchesFor(seen.key, now)) return seen.caller;
    return this.#verifyAfresh(token);
  }

  /** Whether `value` came from `verify`. */
  hasIssued(value: unknown): boolean {
    return this.#callers.has(value as object);
  }

  close(): Promise<void> {
    for (const keys of this.#keySets.values()) keys.close();
    this.#stop.abort();
    this.#rejections.flush();
    return (this.#closing ??= this.#client.close());
  }

  async #verifyAfresh(token: string): Promise<Caller> {
    try {
      const { header, claims } = decodeToken(token);
      const keys = this.#keysOf(claims);
      const key = await this.#findSigner(token, header, keys);
      const expiry = checkLifetime(claims, this.#clockTolerance);
      checkAudience(claims, this.#trust);
      const caller = this.#identify(toVerifiedToken(claims, expiry));
      this.#callers.add(caller);
      this.#cache.add({ token, caller, validUntil: expiry + this.#clockTolerance, keys, key });
      return caller;
    } catch (error) {
      const { cause = "none" } = error as Error;
      this.#rejections.warn(messageOf(error), "[ Detail: {} ]", messageOf(cause));
      throw error;
    }
  }

  #keysOf({ iss }: Claims): KeySet {
    const keys = this.#keySets.get(iss);
    if (keys) return keys;
    if (iss === undefined) throw missingField("iss");
    const { issuers, names } = this.#trust;
    const shown = printable(iss);
    const fold = (url: string) => url.toLowerCase().replace(/^https?:|\/$/g, "");
    const near = issuers.find((url) => fold(url) === fold(shown));
    const hint = near ? `${names.issuers} has ${near}, and the match must be exact` : `It is not in ${names.issuers}`;
    throw rejection(`Invalid issuer in token: ${shown}`, hint);
  }

  /** Only the issuer's published keys count: a key or an address in the token's own header is ignored. */
  async #findSigner(token: string, { alg, kid, crit }: Claims, keys: KeySet): Promise<SigningKey> {
    const { algorithms } = this.#trust;
    const algorithm = algorithms.find((accepted) => accepted === alg);
    if (!algorithm) {
      throw rejection(SIGNATURE_FAILED, `alg is ${printable(alg)}, and algorithms has only ${algorithms.join(", ")}`);
    }
    if (crit !== undefined) throw rejection(SIGNATURE_FAILED, "The header has crit, and no extension is supported");
    let hint: string | undefined;
    for (const key of await keys.find(kid, algorithm)) {
      try {
        await key.verify(token);
        return key;
      } catch (error) {
        hint = printable(messageOf(error));
      }
    }
    throw rejection(SIGNATURE_FAILED, hint ?? `The issuer publishes no ${algorithm} key with the id ${printable(kid)}`);
  }
}

/** Whether an issuer's keys would cross a network unprotected. */
function isExposed(issuer: string): boolean {
  const { protocol, hostname } = new URL(issuer);
  return protocol === "http:" && !isLoopback(hostname);
}
