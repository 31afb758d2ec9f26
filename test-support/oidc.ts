import { generateKeyPair, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { promisify } from "node:util";
import type { JWK } from "oidc-provider";
import { createStore } from "./oidc-store.js";
import { createTenant, type Handler } from "./oidc-tenant.js";
import { listen } from "./ports.js";

export interface OidcOptions {
  /** Each has an issuer of its own. @default quants, risk and manager */
  tenants?: string[];
  /** Each user's groups, in every tenant. @default trader, viewer and admin, each in the group of that name */
  accounts?: Record<string, string[]>;
  /** Serves HTTPS. `signIn` and `token` then need a process that trusts the certificate. */
  tls?: { key: string; cert: string };
  /** The addresses that a browser may be sent back to, in place of the plain HTTP ones on loopback. */
  redirectUris?: string[];
}

const credentials = {
  /** The `aud` of access tokens. */
  audience: "kc-api",
  /** Has every grant type. Its own tokens are in the group `service`. */
  clientId: "kc-service",
  clientSecret: "service-secret",
  /** Has no secret, and so no client credentials. */
  publicClientId: "kc-public",
  /** Every user's. */
  password: "open sesame",
};

async function createKey(): Promise<JWK> {
  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 2048 });
  return { ...privateKey.export({ format: "jwk" }), kid: randomUUID(), use: "sig" };
}

export type Oidc = Awaited<ReturnType<typeof startOidc>>;

/**
 * A real OpenID provider on loopback. Also used by the soak.
 *
 * Access tokens are RS256 JWTs with `tenant` and `groups`. Scopes are `openid`, `offline_access`, `email`, `profile`
 * and `api`. PKCE is required, and a redirect goes to `/` or `/callback` on any port of 127.0.0.1 or localhost. The
 * login page has the fields `username` and `password` and the buttons "Sign in" and "Cancel"; the device pages have
 * "Continue". Refresh tokens rotate, and using one twice revokes its successors.
 */
export async function startOidc(options: OidcOptions = {}) {
  const { tenants = ["quants", "risk", "manager"], redirectUris = [] } = options;
  const users = options.accounts ?? { trader: ["trader"], viewer: ["viewer"], admin: ["admin"] };
  const accounts = { [credentials.clientId]: ["service"], ...users };
  const stores = new Map(tenants.map((tenant) => [tenant, createStore()]));
  const handlers = new Map<string, Handler>();
  let keys = [await createKey()];

  const serve: RequestListener = (request, response) => {
    const [, , tenant = "", endpoint] = (request.url ?? "").split("/");
    if (endpoint === "jwks") oidc.keyFetches++;
    const handler = handlerOf(tenant);
    if (handler) handler(request, response);
    else response.writeHead(404).end();
  };
  const server = options.tls ? createTlsServer(options.tls, serve) : createServer(serve);
  const port = await listen(server);
  const issuer = (tenant = tenants[0]!) => `${options.tls ? "https" : "http"}://127.0.0.1:${port}/realms/${tenant}`;

  function handlerOf(tenant: string): Handler | undefined {
    if (stores.has(tenant) && !handlers.has(tenant)) {
      const live = {
        tokenSeconds: () => oidc.tokenSeconds,
        rotatesRefreshTokens: () => oidc.rotateRefreshTokens,
        onGrant: (type: string) => void (oidc.grants[type] = (oidc.grants[type] ?? 0) + 1),
      };
      const setup = { ...credentials, ...live, tenant, issuer: issuer(tenant), keys, accounts, redirectUris };
      handlers.set(tenant, createTenant(setup, stores.get(tenant)));
    }
    return handlers.get(tenant);
  }

  /** A provider's keys are fixed, so new keys mean new providers over the same stores. */
  function publish(next: JWK[]): void {
    keys = next;
    handlers.clear();
  }

  async function stop(): Promise<void> {
    if (!server.listening) return;
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    await closed;
  }

  const oidc = {
    ...credentials,
    port,
    issuer,
    issuers: tenants.map((tenant) => issuer(tenant)),
    endpoints: (tenant?: string) => ({
      authorization: `${issuer(tenant)}/auth`,
      token: `${issuer(tenant)}/token`,
      device: `${issuer(tenant)}/device/auth`,
      revocation: `${issuer(tenant)}/token/revocation`,
    }),
    /** The life of access tokens issued from now on. */
    tokenSeconds: 3600,
    rotateRefreshTokens: true,
    /** How many token requests succeeded, by `grant_type`. */
    grants: {} as Record<string, number>,
    /** How many times a key set was requested. */
    keyFetches: 0,

    /** Signs `user` in with the password grant, as the confidential client. */
    async signIn(user: string, tenant?: string): Promise<{ access_token: string; refresh_token: string }> {
      const { clientId: client_id, clientSecret: client_secret, password } = credentials;
      const body = new URLSearchParams({ grant_type: "password", username: user, password, client_id, client_secret });
      const reply = await fetch(`${issuer(tenant)}/token`, { method: "POST", body, headers: { connection: "close" } });
      if (!reply.ok) throw new Error(`${user} could not sign in: ${await reply.text()}`);
      return (await reply.json()) as { access_token: string; refresh_token: string };
    },
    token: async (user: string, tenant?: string): Promise<string> => (await oidc.signIn(user, tenant)).access_token,

    /** Signs with a new key from now on. The old ones stay published. */
    async rotateKeys(): Promise<void> {
      publish([await createKey(), ...keys]);
    },
    /** Stops publishing all but the newest `keep` keys. */
    dropOldKeys: (keep = 1) => publish(keys.slice(0, keep)),

    /** Keys, sessions and refresh tokens outlive a stop, and `start` uses the same port. */
    stop,
    start: async () => void (await listen(server, port)),
    close: stop,
  };
  return oidc;
}
