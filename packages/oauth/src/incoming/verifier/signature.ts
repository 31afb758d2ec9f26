import type { JsonWebKey, VerifyKeyObjectInput } from "node:crypto";
import { nodeCrypto } from "@kc/internal";
import { MIN_RSA_BITS, type SigningAlgorithm } from "../../shared/algorithms.js";

/** Node's decoder passes over any other character, which would let an altered token through. */
const BASE64URL = /^[\w-]+={0,2}$/;

/** Rejects unless the token is signed with one key. */
export type SignatureCheck = (token: string) => Promise<void>;

/**
 * Makes the check for one published key and one algorithm, and throws if the key is broken. It calls node:crypto, since
 * jose would decode each token a second time and go through WebCrypto, which together cost more than the signature.
 */
export function signatureCheck(jwk: JsonWebKey, algorithm: SigningAlgorithm): SignatureCheck {
  const { constants, createPublicKey, verify } = nodeCrypto();
  const key: VerifyKeyObjectInput = { key: createPublicKey({ key: jwk, format: "jwk" }) };
  if (algorithm.startsWith("ES")) key.dsaEncoding = "ieee-p1363";
  if (algorithm.startsWith("PS")) {
    key.padding = constants.RSA_PKCS1_PSS_PADDING;
    key.saltLength = constants.RSA_PSS_SALTLEN_DIGEST;
  }
  const hash = algorithm.startsWith("Ed") ? null : `sha${algorithm.slice(2)}`;
  const isWeak = (key.key.asymmetricKeyDetails?.modulusLength ?? Infinity) < MIN_RSA_BITS;

  return (token) =>
    new Promise((resolve, reject) => {
      if (isWeak) throw new Error(`The issuer's RSA key has fewer than ${MIN_RSA_BITS} bits`);
      const dot = token.lastIndexOf(".");
      const signature = token.slice(dot + 1);
      if (!BASE64URL.test(signature)) throw new Error("The signature is not base64url");
      // The callback puts the work on another thread, so that forged tokens cannot hold the event loop.
      verify(hash, Buffer.from(token.slice(0, dot)), key, Buffer.from(signature, "base64url"), (cause, isValid) => {
        if (!cause && isValid) resolve();
        else reject(new Error("The signature does not match the issuer's key", { cause }));
      });
    });
}
