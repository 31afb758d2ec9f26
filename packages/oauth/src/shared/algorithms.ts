/** The key that each algorithm needs. HMAC and `none` are absent, since a published key must not be able to sign. */
const KEY_TYPES = {
  RS256: "RSA",
  RS384: "RSA",
  RS512: "RSA",
  PS256: "RSA",
  PS384: "RSA",
  PS512: "RSA",
  ES256: "EC P-256",
  ES384: "EC P-384",
  ES512: "EC P-521",
  EdDSA: "OKP Ed25519",
  Ed25519: "OKP Ed25519",
} as const;

export const MIN_RSA_BITS = 2048;

export type SigningAlgorithm = keyof typeof KEY_TYPES;

export const ALGORITHMS = Object.keys(KEY_TYPES) as readonly SigningAlgorithm[];

/** The algorithms that a key can serve. Only an RSA key has several, so only its `alg` narrows them. */
export function algorithmsOf({ kty, crv, alg }: { kty?: unknown; crv?: unknown; alg?: unknown }): SigningAlgorithm[] {
  const type = kty === "RSA" ? kty : [kty, crv].filter((part) => typeof part === "string").join(" ");
  const fitting = ALGORITHMS.filter((algorithm) => KEY_TYPES[algorithm] === type);
  if (alg === undefined) return fitting;
  const stated = fitting.filter((algorithm) => algorithm === alg);
  return type === "RSA" || stated.length === 0 ? stated : fitting;
}
