import { createClient, type HttpClient } from "@kc/http-client";
import { compactVerify } from "jose";
import { messageOf, OAuthError } from "../../errors.js";
import { printable } from "../checks.js";
import { isExposed, type TrustedIssuer } from "../issuers.js";
import type { OAuthSettings, Settings } from "../settings.js";
import type { Principal } from "../types.js";
import { checkLifetime, toPrincipal } from "./claims.js";
import { decodeToken, type Claims } from "./decode.js";
import { fetchKeys, type SigningKey } from "./fetch-keys.js";
import { KeySet } from "./key-set.js";
import { missingField, missingToken, rejection, signatureFailed } from "./rejection.js";
import { TokenCache } from "./token-cache.js";

const onlyRs256 = { algorithms: ["RS256"] };

type Issuer = TrustedIssuer & { keys: KeySet };

interface Verified {
  token: string;
  principal: Principal;
  validUntil: number;
  keys: KeySet;
  key: SigningKey;
}

export class Verifier {
  readonly #settings: Settings;
  readonly #oauth: OAuthSettings;
  readonly #client: HttpClient;
  readonly #closing = new AbortController();
  readonly #issuers = new Map<unknown, Issuer>();
  readonly #cache: TokenCache<Verified>;
  readonly #principals = new WeakSet<object>();

  constructor(settings: Settings, oauth: OAuthSettings) {
    this.#settings = settings;
    this.#oauth = oauth;
    this.#client = createKeyClient(settings);
    this.#cache = new TokenCache(settings.maxCachedTokens);
    for (const { url, tenants } of oauth.issuers) {
      const keys = new KeySet(url, () => fetchKeys(this.#client, url, this.#closing.signal), settings.logger);
      this.#issuers.set(url, { url, tenants, keys });
      if (isExposed(url)) settings.logger.warn("Keys fetched without TLS can be forged on the way [ Issuer: {} ]", url);
    }
  }

  verify(given: unknown): Principal | Promise<Principal> {
    const token = typeof given === "string" ? given.trim() : "";
    if (token === "") throw missingToken();
    const seen = this.#cache.get(token);
    const now = Date.now();
    if (seen && now < seen.validUntil && seen.keys.vouchesFor(seen.key, now)) return seen.principal;
    return this.#verifyAfresh(token);
  }

  /** Whether `value` came from `verify`. */
  hasIssued(value: unknown): value is Principal {
    return this.#principals.has(value as object);
  }

  async close(): Promise<void> {
    for (const { keys } of this.#issuers.values()) keys.close();
    this.#closing.abort();
    await this.#client.close();
  }

  async #verifyAfresh(token: string): Promise<Principal> {
    const { clockTolerance, logger } = this.#settings;
    try {
      const { header, claims } = decodeToken(token);
      const issuer = this.#issuerOf(claims);
      const key = await findSigner(token, header, issuer.keys);
      const expiry = checkLifetime(claims, clockTolerance);
      const principal = toPrincipal(claims, expiry, issuer, this.#oauth);
      this.#principals.add(principal);
      this.#cache.add({ token, principal, validUntil: expiry + clockTolerance, keys: issuer.keys, key });
      return principal;
    } catch (error) {
      const { cause = "none" } = error as Error;
      logger.warn("Token rejected [ Reason: {} ] [ Detail: {} ]", messageOf(error), messageOf(cause));
      throw error;
    }
  }

  #issuerOf({ iss }: Claims): Issuer {
    const issuer = this.#issuers.get(iss);
    if (issuer) return issuer;
    if (iss === undefined) throw missingField("iss");
    const shown = printable(iss);
    const fold = (url: string) => url.toLowerCase().replace(/^https?:|\/$/g, "");
    const near = this.#oauth.issuers.find(({ url }) => fold(url) === fold(shown));
    const hint = near ? `OAUTH_ISSUERS has ${near.url}, and the match must be exact` : "It is not in OAUTH_ISSUERS";
    throw rejection(`Invalid issuer in token: ${shown}`, hint);
  }
}

function createKeyClient({ http }: Settings): HttpClient {
  try {
    return createClient(http);
  } catch (cause) {
    throw new OAuthError("InvalidOptionException", messageOf(cause), { cause });
  }
}

/** Only the issuer's published keys count: a key or an address in the token's own header is ignored. */
async function findSigner(token: string, { alg, kid, crit }: Claims, keys: KeySet): Promise<SigningKey> {
  if (alg !== "RS256") throw rejection(signatureFailed, `alg is ${printable(alg)}, and only RS256 is accepted`);
  if (crit !== undefined) throw rejection(signatureFailed, "The header has crit, and no extension is supported");
  let hint: string | undefined;
  for (const key of await keys.find(kid)) {
    try {
      await compactVerify(token, key.publicKey, onlyRs256);
      return key;
    } catch (error) {
      hint = printable(messageOf(error));
    }
  }
  throw rejection(signatureFailed, hint ?? `The issuer publishes no RS256 key with the id ${printable(kid)}`);
}
