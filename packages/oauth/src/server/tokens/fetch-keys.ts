import type { HttpClient } from "@kc/http-client";
import { importJWK, type CryptoKey } from "jose";
import { isRecord } from "../../input/fields.js";
import { printable } from "../checks.js";

const maxKeys = 100;
const limits = { timeout: 5000, retry: 1, maxRedirects: 0, maxResponseBytes: 1024 * 1024 };

export interface SigningKey {
  id: unknown;
  /** Equal for the same key under the same id, whichever fetch brought it. */
  fingerprint: string;
  publicKey: CryptoKey;
}

/** The RS256 keys that an issuer publishes now. Discovery is repeated each time, since `jwks_uri` may move. */
export async function fetchKeys(client: HttpClient, issuer: string, signal: AbortSignal): Promise<SigningKey[]> {
  async function getObject(url: string): Promise<Record<string, unknown>> {
    const headers = { accept: "application/json, application/jwk-set+json" };
    const { statusCode, body } = await client.get(url, { ...limits, headers, signal, responseType: "text" });
    if (statusCode !== 200) throw new Error(`${printable(url)} answered ${statusCode}`);
    const value = parseOrUndefined(body);
    if (!isRecord(value)) throw new Error(`${printable(url)} did not answer with a JSON object`);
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
  const imported = await Promise.all(keys.filter(signsRs256).slice(0, maxKeys).map(importKey));
  return imported.filter((key) => key !== undefined);
}

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch {
    return undefined;
  }
}

interface RsaKey {
  kid?: unknown;
  n: string;
  e: string;
}

/** Entra's keys have no `alg`, and Keycloak lists an encryption key beside the signing one. */
function signsRs256(key: unknown): key is RsaKey {
  if (!isRecord(key)) return false;
  const { kty, n, e, use = "sig", alg = "RS256", key_ops: operations } = key;
  const verifies = !Array.isArray(operations) || operations.includes("verify");
  return (
    kty === "RSA" && use === "sig" && alg === "RS256" && verifies && typeof n === "string" && typeof e === "string"
  );
}

/** One broken key must not take the others down with it. */
async function importKey({ kid, n, e }: RsaKey): Promise<SigningKey | undefined> {
  const publicKey = await importJWK({ kty: "RSA", n, e }, "RS256").catch(() => undefined);
  return publicKey && { id: kid, fingerprint: JSON.stringify([kid, n, e]), publicKey };
}
