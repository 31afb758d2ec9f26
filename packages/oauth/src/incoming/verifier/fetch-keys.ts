import type { HttpClient } from "@kc/http-client";
import { isRecord } from "@kc/internal";
import type { JWK } from "jose";
import { isInClear } from "../../shared/connection.js";
import { algorithmsOf, type SigningAlgorithm } from "../../shared/algorithms.js";
import { parseRecord } from "../../shared/json.js";
import { printable } from "../core/refusals.js";

type PublishedKey = Record<string, unknown>;

const MAX_KEYS = 100;
const LIMITS = { timeout: 5000, retry: 1, maxRedirects: 0, maxResponseBytes: 1024 * 1024 };

/** A published key, as one algorithm uses it. */
export interface SigningKey {
  id: unknown;
  algorithm: SigningAlgorithm;
  /** Equal for the same key under the same id, whichever fetch brought it. */
  fingerprint: string;
  /** Rejects unless the token is signed with this key. */
  verify(token: string): Promise<unknown>;
}

/** The keys that an issuer publishes now. Discovery is repeated each time, since `jwks_uri` may move. */
export async function fetchKeys(
  client: HttpClient,
  issuer: string,
  algorithms: readonly SigningAlgorithm[],
  allowHttp: boolean,
  signal: AbortSignal,
): Promise<SigningKey[]> {
  async function getObject(url: string): Promise<Record<string, unknown>> {
    const headers = { accept: "application/json, application/jwk-set+json" };
    const { statusCode, body } = await client.get(url, { ...LIMITS, headers, signal, responseType: "text" });
    if (statusCode !== 200) throw new Error(`${printable(url)} answered ${statusCode}`);
    const value = parseRecord(body.trim());
    if (!value) throw new Error(`${printable(url)} did not answer with a JSON object`);
    return value;
  }

  const discovery = await getObject(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`);
  const { issuer: named = issuer, jwks_uri: address } = discovery;
  if (named !== issuer) throw new Error(`its discovery document is for the issuer ${printable(named)}`);
  const schemes = /^https:/i.test(issuer) ? /^https:\/\//i : /^https?:\/\//i;
  if (typeof address !== "string" || !schemes.test(address) || (isInClear(address) && !allowHttp)) {
    throw new Error(`jwks_uri is ${printable(address)}, and must be a URL as secure as the issuer's`);
  }
  const { keys } = await getObject(address);
  if (!Array.isArray(keys)) throw new Error(`${printable(address)} has no list of keys`);
  const jose = { ...(await import("jose/key/import")), ...(await import("jose/jws/compact/verify")) };
  async function importKey({ kid, kty, crv, n, e, x, y }: PublishedKey, algorithm: SigningAlgorithm) {
    const publicPart = kty === "RSA" ? { kty, n, e } : { kty, crv, x, y };
    const key = await jose.importJWK(publicPart as JWK, algorithm);
    // The key is bound to its algorithm, so jose refuses it for any other.
    const verify = (token: string) => jose.compactVerify(token, key);
    return { id: kid, algorithm, fingerprint: JSON.stringify([kid, algorithm, publicPart]), verify };
  }
  const usesOf = (key: PublishedKey) => algorithmsOf(key).filter((algorithm) => algorithms.includes(algorithm));
  const usable = keys
    .filter(isForSignatures)
    .filter((key) => usesOf(key).length > 0)
    .slice(0, MAX_KEYS);
  // One broken key must not take the others down with it.
  const imports = await Promise.allSettled(usable.flatMap((key) => usesOf(key).map((use) => importKey(key, use))));
  return imports.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
}

/** Keycloak lists an encryption key beside the signing one. */
function isForSignatures(key: unknown): key is PublishedKey {
  if (!isRecord(key)) return false;
  const { use = "sig", key_ops: operations } = key;
  return use === "sig" && (!Array.isArray(operations) || operations.includes("verify"));
}
