import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import Provider, { errors, type Configuration, type JWK, type KoaContextWithOIDC } from "oidc-provider";

/** What every tenant's provider shares with the server that hosts them. */
export interface TenantSetup {
  tenant: string;
  issuer: string;
  /** The first one signs. */
  keys: JWK[];
  audience: string;
  clientId: string;
  publicClientId: string;
  clientSecret: string;
  password: string;
  /** Each user's groups. The confidential client's own are under its id. */
  accounts: Record<string, string[]>;
  redirectUris: string[];
  tokenSeconds(): number;
  rotatesRefreshTokens(): boolean;
  onGrant(type: string): void;
}

export type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

const resource = "urn:kc:api";
const day = 86_400;
const page = (body: string) => `<!doctype html><meta charset="utf-8"><title>Test provider</title>${body}`;
const submit = (label: string) => `<button form="op.deviceConfirmForm">${label}</button>`;

function configure(setup: TenantSetup): Configuration {
  const userGrants = [
    "authorization_code",
    "refresh_token",
    "password",
    "urn:ietf:params:oauth:grant-type:device_code",
  ];
  // A native client may use any port of a loopback redirect.
  const redirect_uris = ["127.0.0.1", "localhost"].flatMap((host) => [`http://${host}/`, `http://${host}/callback`]);
  // An HTTPS address on loopback is refused for a native client.
  const client =
    setup.redirectUris.length > 0
      ? { redirect_uris: setup.redirectUris }
      : { application_type: "native" as const, redirect_uris };
  const path = new URL(setup.issuer).pathname;
  return {
    clients: [
      {
        ...client,
        client_id: setup.clientId,
        client_secret: setup.clientSecret,
        grant_types: [...userGrants, "client_credentials"],
      },
      { ...client, client_id: setup.publicClientId, token_endpoint_auth_method: "none", grant_types: userGrants },
    ],
    jwks: { keys: setup.keys },
    cookies: { keys: [setup.clientSecret], long: { path } },
    scopes: ["openid", "offline_access", "email", "profile", "api"],
    pkce: { required: () => true },
    clientBasedCORS: () => true,
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    extraTokenClaims: (_, token) => ({
      tenant: setup.tenant,
      groups: setup.accounts["accountId" in token ? token.accountId : setup.clientId],
    }),
    issueRefreshToken: () => true,
    expiresWithSession: () => false,
    rotateRefreshToken: setup.rotatesRefreshTokens,
    interactions: { url: (_, { uid }) => `${path}/login/${uid}` },
    renderError: (context, out) => void (context.body = out),
    ttl: {
      AccessToken: setup.tokenSeconds,
      ClientCredentials: setup.tokenSeconds,
      ...{ IdToken: day, RefreshToken: day, DeviceCode: 600, Grant: day, Interaction: 600, Session: day },
    },
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      revocation: { enabled: true },
      deviceFlow: {
        enabled: true,
        userCodeInputSource(context, form, _, error) {
          const retry = error ? '<p role="alert">Not signed in</p>' : "";
          context.body = page(`${retry}${form}<button form="op.deviceInputForm">Continue</button>`);
        },
        userCodeConfirmSource: (context, form) => void (context.body = page(form + submit("Continue"))),
        successSource: (context) => void (context.body = page("<h1>Signed in</h1>")),
      },
      resourceIndicators: {
        enabled: true,
        defaultResource: () => resource,
        useGrantedResource: () => true,
        getResourceServerInfo: () => resourceServer(setup),
      },
    },
  };
}

function resourceServer({ audience, keys }: TenantSetup) {
  const sign = { alg: "RS256" as const, kid: keys[0]?.kid };
  return { scope: "api", audience, accessTokenFormat: "jwt" as const, jwt: { sign } };
}

function knows(setup: TenantSetup, user: unknown, password: unknown): user is string {
  return typeof user === "string" && Object.hasOwn(setup.accounts, user) && password === setup.password;
}

function consent(provider: Provider, accountId: string, clientId: string): Promise<string> {
  const grant = new provider.Grant({ accountId, clientId });
  grant.addOIDCScope("openid offline_access email profile api");
  grant.addResourceScope(resource, "api");
  return grant.save();
}

/** oidc-provider leaves this grant to its users. */
async function passwordGrant(setup: TenantSetup, context: KoaContextWithOIDC): Promise<void> {
  const { provider, params } = context.oidc;
  const client = context.oidc.client!;
  const accountId = params?.username;
  if (!knows(setup, accountId, params?.password)) throw new errors.InvalidGrant("wrong user name or password");
  const grantId = await consent(provider, accountId, client.clientId);
  const common = { accountId, client, grantId, gty: "password", scope: "api" };
  const access = new provider.AccessToken({ ...common, resourceServer: resourceServer(setup) });
  context.body = {
    access_token: await access.save(),
    refresh_token: await new provider.RefreshToken({ ...common, resource }).save(),
    expires_in: access.expiration,
    token_type: "Bearer",
  };
}

const loginForm = `<form method="post"><label>User <input name="username"></label>
<label>Password <input name="password" type="password"></label>
<button>Sign in</button><button name="cancel" value="yes">Cancel</button></form>`;

async function login(provider: Provider, setup: TenantSetup, ...[request, response]: Parameters<Handler>) {
  const { params } = await provider.interactionDetails(request, response);
  const form = new URLSearchParams(await text(request));
  const accountId = form.get("username");
  if (form.has("cancel")) {
    const refusal = { error: "access_denied", error_description: "The user cancelled" };
    return provider.interactionFinished(request, response, refusal);
  }
  if (!knows(setup, accountId, form.get("password"))) {
    return void response.setHeader("content-type", "text/html").end(page(loginForm));
  }
  const grantId = await consent(provider, accountId, String(params.client_id));
  return provider.interactionFinished(request, response, { login: { accountId }, consent: { grantId } });
}

/** One tenant's issuer, as a handler of the requests under its path. */
export function createTenant(setup: TenantSetup, adapter: Configuration["adapter"]): Handler {
  const provider = new Provider(setup.issuer, { ...configure(setup), adapter });
  provider.registerGrantType("password", (context) => passwordGrant(setup, context), ["username", "password", "scope"]);
  provider.on("grant.success", (context) => setup.onGrant(String(context.oidc.params?.grant_type)));
  const callback = provider.callback();
  const prefix = new URL(setup.issuer).pathname;
  return (request, response) => {
    Object.assign(request, { originalUrl: request.url, url: request.url?.slice(prefix.length) });
    if (!request.url?.startsWith("/login/")) return callback(request, response);
    return login(provider, setup, request, response).catch((error) => response.writeHead(400).end(String(error)));
  };
}
