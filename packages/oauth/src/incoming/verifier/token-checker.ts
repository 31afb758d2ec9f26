import type { HttpClient } from "@kc/http-client";
import { messageOf, RepeatLog } from "@kc/internal";
import { LRUCache } from "lru-cache";
import { openClient } from "../../shared/connection.js";
import { closedError, missingField, missingToken, printable, rejection, SIGNATURE_FAILED } from "../core/refusals.js";
import type { CallerCredentials } from "../core/types.js";
import {
  checkAudience,
  checkKind,
  checkLifetime,
  decodeToken,
  readSubject,
  toIdentity,
  type Claims,
  type Identity,
} from "./claims.js";
import { fetchKeys, type SigningKey } from "./fetch-keys.js";
import { KeySet } from "./key-set.js";
import type { TokenSettings, Trust } from "./settings.js";

/** Bounds the text of the cached tokens, since one token may be 64 kB. */
const MAX_CACHED_LENGTH = 32 * 1024 * 1024;

/** The end of the signature tells tokens apart, and is far quicker to hash than the whole. */
const cacheKeyOf = (token: string) => token.slice(-24);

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
  readonly #identify: (identity: Identity) => Caller;
  readonly #nameOf: (token: string) => string;
  readonly #client: HttpClient;
  readonly #cache: LRUCache<string, Remembered<Caller>> | undefined;
  readonly #rejections: RepeatLog;
  readonly #stop = new AbortController();
  readonly #keySets = new Map<unknown, KeySet>();
  readonly #callers = new WeakSet<object>();
  #closing: Promise<void> | undefined;

  /**
   * @param identify says who a valid token stands for. It may still reject the token.
   * @param nameOf gives the subject of a token that names none, or rejects it.
   */
  constructor(
    trust: Trust,
    settings: TokenSettings,
    identify: (identity: Identity) => Caller,
    nameOf: (token: string) => string,
  ) {
    const { logger, allowHttp, maxCachedTokens: max } = settings;
    this.#trust = trust;
    this.#clockTolerance = settings.clockTolerance;
    this.#identify = identify;
    this.#nameOf = nameOf;
    this.#client = openClient(settings.http);
    if (max > 0) this.#cache = new LRUCache({ max, maxSize: MAX_CACHED_LENGTH });
    this.#rejections = new RepeatLog(logger, "Token rejected");
    for (const url of trust.issuers) {
      const fetch = () => fetchKeys(this.#client, url, trust.algorithms, allowHttp, this.#stop.signal);
      this.#keySets.set(url, new KeySet(url, fetch, logger));
    }
  }

  verify(given: unknown): Caller | Promise<Caller> {
    if (this.#closing) throw closedError();
    const token = typeof given === "string" ? given.trim() : "";
    if (token === "") throw missingToken();
    const seen = this.#cache?.get(cacheKeyOf(token));
    const now = Date.now();
    if (seen?.token === token && now < seen.validUntil && seen.keys.vouchesFor(seen.key, now)) return seen.caller;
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
      checkKind(header, claims);
      const caller = this.#identify(toIdentity(claims, readSubject(claims) ?? this.#nameOf(token), expiry));
      this.#callers.add(caller);
      const validUntil = expiry + this.#clockTolerance;
      this.#cache?.set(cacheKeyOf(token), { token, caller, validUntil, keys, key }, { size: token.length });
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
    if (!isCanonical(token.slice(token.lastIndexOf(".") + 1)))
      throw rejection(SIGNATURE_FAILED, "The signature is not plain base64url");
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

/** Decoders pass over padding, spaces and the last character's spare bits, which would give one token many spellings. */
function isCanonical(base64url: string): boolean {
  const endings = [base64url, "", "AQgw", "AEIMQUYcgkosw048"][base64url.length % 4]!;
  return !/[^\w-]/.test(base64url) && endings.includes(base64url.slice(-1));
}
