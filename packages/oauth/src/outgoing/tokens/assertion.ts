import type { JsonWebKey, KeyObject, X509Certificate } from "node:crypto";
import { resolve } from "node:path";
import { types } from "node:util";
import { isRecord, nodeCrypto } from "@kc/internal";
import { algorithmsOf, MIN_RSA_BITS, type SigningAlgorithm } from "../../shared/algorithms.js";
import type { Fields } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";

/** Makes a signed JWT that lives for so many seconds. */
export type Signer = (claims: Record<string, unknown>, seconds: number) => Promise<string>;

export const hasPrivateKey = (fields: Fields) => fields.has("private_key") || fields.has("private_key_file");

/** Reads the private key at once, so that a bad one is known before the first request. */
export function readSigner(fields: Fields): Signer {
  const name = fields.spelling("private_key", "private_key_file");
  const { key, jwk } = parseKey(readKey(fields, name)) ?? {};
  if (!key || !jwk) throw fields.invalid(name, "must be a private key with no passphrase, as PEM or as a JWK");
  const usable = algorithmsOf(jwk);
  if (usable.length === 0 || (key.asymmetricKeyDetails?.modulusLength ?? Infinity) < MIN_RSA_BITS) {
    throw fields.invalid(name, `must be RSA of ${MIN_RSA_BITS} bits or more, P-256, P-384, P-521 or Ed25519`);
  }
  const alg: SigningAlgorithm = fields.oneOf("token_endpoint_auth_signing_alg", usable) ?? usable[0]!;
  const kid = fields.token("private_key_id") ?? (typeof jwk.kid === "string" ? jwk.kid : undefined);
  const header = { alg, typ: "JWT", kid, ...thumbprintsOf(fields, key) };
  return async (claims, seconds) => {
    const { SignJWT } = await import("jose/jwt/sign");
    const iat = Math.floor(Date.now() / 1000);
    return new SignJWT({ ...claims, iat, exp: iat + seconds }).setProtectedHeader(header).sign(key);
  };
}

function readKey(fields: Fields, name: string): unknown {
  if (name === "private_key") return fields.raw(name) ?? fields.missing(name);
  const path = resolve(fields.requiredText(name));
  return readTextFile(path, "InvalidConfigFileException", `the private key file ${path}`);
}

/** The parsers' own errors are dropped, since they may quote the key. */
function parseKey(given: unknown): { key: KeyObject; jwk: JsonWebKey } | undefined {
  try {
    const text = types.isUint8Array(given) ? Buffer.from(given).toString() : given;
    const value: unknown = typeof text === "string" && text.trim().startsWith("{") ? JSON.parse(text.trim()) : text;
    if (isRecord(value) && "kty" in value)
      return { key: nodeCrypto().createPrivateKey({ key: value, format: "jwk" }), jwk: value };
    const key = types.isKeyObject(value) ? value : nodeCrypto().createPrivateKey(tidyPem(value as string));
    return key.type === "private" ? { key, jwk: key.export({ format: "jwk" }) } : undefined;
  } catch {
    return undefined;
  }
}

/** PEM that has been through a variable often has its line ends escaped, and PEM in source code is indented. */
function tidyPem(text: string): string {
  return text
    .split(/(?:[\r\n]|\\[rn])+/)
    .map((line) => line.trim())
    .join("\n");
}

/** Entra ID finds the key by its certificate's thumbprint. */
function thumbprintsOf(fields: Fields, key: KeyObject): Record<string, string> {
  const pem = fields.text("certificate");
  if (pem === undefined) return {};
  let certificate: X509Certificate;
  try {
    certificate = new (nodeCrypto().X509Certificate)(tidyPem(pem));
  } catch {
    throw fields.invalid("certificate", "must be the text of a PEM certificate");
  }
  if (!certificate.checkPrivateKey(key)) throw fields.invalid("certificate", "is for another key");
  const thumbprint = (hash: string) => nodeCrypto().createHash(hash).update(certificate.raw).digest("base64url");
  return { x5t: thumbprint("sha1"), "x5t#S256": thumbprint("sha256") };
}
