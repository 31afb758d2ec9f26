import type { JsonWebKey } from "node:crypto";
import type { HttpClient } from "@kc/http-client";
import { isRecord } from "@kc/internal";
import { algorithmsOf, type SigningAlgorithm } from "../../shared/algorithms.js";
import { parseRecord } from "../../shared/json.js";
import { printable } from "../core/printable.js";
import { signatureCheck, type SignatureCheck } from "./signature.js";

type PublishedKey = Record<string, unknown>;

const MAX_KEYS = 100;
const LIMITS = { timeout: 5000, retry: 1, maxRedirects: 0, maxResponseBytes: 1024 * 1024 };

/** A published key, as one algorithm uses it. */
export interface SigningKey {
  id: unknown;
  algorithm: SigningAlgorithm;
  /** Equal for the same key under the same id, whichever fetch brought it. */
  fingerprint: string;
  verify: SignatureCheck;
}

/** The keys that an issuer publishes now. Discovery is repeated each time, since `jwks_uri` may move. */
export async function fetchKeys(
  client: HttpClient,
  issuer: string,
  algorithms: readonly SigningAlgorithm[],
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
  if (typeof address !== "string" || !schemes.test(address)) {
    throw new Error(`jwks_uri is ${printable(address)}, and must be a URL as secure as the issuer's`);
  }
  const { keys } = await getObject(address);
  if (!Array.isArray(keys)) throw new Error(`${printable(address)} has no list of keys`);
  const usesOf = (key: PublishedKey) => algorithmsOf(key).filter((algorithm) => algorithms.includes(algorithm));
  const usable = keys
    .filter(isForSignatures)
    .filter((key) => usesOf(key).length > 0)
    .slice(0, MAX_KEYS);
  return usable.flatMap((key) => usesOf(key).flatMap((use) => importKey(key, use) ?? []));
}

/** Keycloak lists an encryption key beside the signing one. */
function isForSignatures(key: unknown): key is PublishedKey {
  if (!isRecord(key)) return false;
  const { use = "sig", key_ops: operations } = key;
  return use === "sig" && (!Array.isArray(operations) || operations.includes("verify"));
}

/** One broken key must not take the others down with it. */
function importKey(key: PublishedKey, algorithm: SigningAlgorithm): SigningKey | undefined {
  const { kid, kty, crv, n, e, x, y } = key;
  const publicPart = kty === "RSA" ? { kty, n, e } : { kty, crv, x, y };
  try {
    const verify = signatureCheck(publicPart as JsonWebKey, algorithm);
    return { id: kid, algorithm, fingerprint: JSON.stringify([kid, algorithm, publicPart]), verify };
  } catch {
    return undefined;
  }
}
