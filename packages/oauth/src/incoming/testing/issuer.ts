import { generateKeyPairSync, sign } from "node:crypto";
import { serve } from "../../shared/testing/serve.js";

export function createKey(kid, modulusLength = 2048) {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength });
  return { kid, privateKey, publicKey, jwk: { ...publicKey.export({ format: "jwk" }), kid, use: "sig" } };
}

export const keyA = createKey("a");
export const keyB = createKey("b");

export const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
export const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;

/** An issuer at every path of one origin, for tokens and faults that a real provider will not produce. */
export async function startIssuer(path = "/realms/quants", ...serverAndScheme) {
  const wellKnown = "/.well-known/openid-configuration";
  const origin = await serve(
    (req, res) => {
      issuer.requests.push(req.url);
      if (issuer.isDown) return void res.writeHead(500).end();
      const asked = req.url.replace(wellKnown, "");
      const named = origin + (`${asked}/` === path ? path : asked);
      const body = req.url.endsWith(wellKnown)
        ? { issuer: named, jwks_uri: `${origin}/keys`, ...issuer.discovery }
        : (issuer.keysBody ?? { keys: issuer.keys });
      res.end(typeof body === "string" ? body : JSON.stringify(body));
    },
    ...serverAndScheme,
  );
  const issuer = {
    origin,
    url: origin + path,
    keys: [keyA.jwk],
    discovery: {},
    keysBody: undefined,
    isDown: false,
    requests: [],
    token(claims = {}, { key = keyA, ...header } = {}) {
      const usual = { iss: issuer.url, aud: "kc-api", sub: "t", tenant: "quants", groups: ["trader"] };
      const parts = [
        { alg: "RS256", kid: key.kid, ...header },
        { ...usual, exp: inSeconds(3600), ...claims },
      ];
      const signed = parts.map(encode).join(".");
      return `${signed}.${sign("sha256", Buffer.from(signed), key.privateKey).toString("base64url")}`;
    },
  };
  return issuer;
}
