import { generateKeyPairSync, sign } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

export const AUDIENCE = "kc-api";

export type Issuer = Awaited<ReturnType<typeof startIssuer>>;

/** Publishes one key on loopback, and signs tokens of about the size of Keycloak's. */
export async function startIssuer() {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const keys = [{ ...publicKey.export({ format: "jwk" }), kid: "key", use: "sig", alg: "RS256" }];
  const server = createServer((_, res) => res.end(JSON.stringify({ issuer: url, jwks_uri: `${url}/keys`, keys })));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url: string = `http://127.0.0.1:${(server.address() as AddressInfo).port}/realms/quants`;

  function token(user: number): string {
    const iat = Math.floor(Date.now() / 1000);
    const claims = {
      ...{ iss: url, aud: [AUDIENCE, "account"], sub: `user-${user}`, jti: crypto.randomUUID(), iat, exp: iat + 3600 },
      ...{ azp: "console", scope: "openid profile email", realm_access: { roles: ["offline_access"] } },
      ...{ tenant: "quants", groups: ["staff", user % 2 === 0 ? "trader" : "guest"] },
    };
    const signed = [{ alg: "RS256", typ: "JWT", kid: "key" }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    return `${signed}.${sign("sha256", Buffer.from(signed), privateKey).toString("base64url")}`;
  }

  return { url, publicKey, token, close: () => void server.close().closeAllConnections() };
}
