import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { html, link, page } from "@kc/websrv/markup";
import Provider, { errors, type Configuration, type JWK, type KoaContextWithOIDC } from "oidc-provider";
import { ACCOUNTS, CLIENT_ID, issuerPath, PROBE } from "./accounts.js";
import { inMemory } from "./memory.js";

export interface IssuerSettings {
  /** The demo's own URL. */
  url: string;
  tenant: string;
  key: JWK;
  probeSecret: string;
}

const RESOURCE = "urn:kc:demo";
const RESOURCE_SERVER = { scope: "api", audience: CLIENT_ID, accessTokenFormat: "jwt" as const };
const HOUR = 3600;

function configure({ url, tenant, key, probeSecret }: IssuerSettings): Configuration {
  const consoleUrls = [...new Set([`${url}/`, Object.assign(new URL(url), { hostname: "localhost" }).href])];
  const person = { client_id: CLIENT_ID, grant_types: ["authorization_code", "password"], redirect_uris: consoleUrls };
  const service = { client_id: PROBE.clientId, grant_types: ["client_credentials"], response_types: [] };
  return {
    adapter: inMemory,
    clients: [
      { ...person, token_endpoint_auth_method: "none" },
      ...(tenant === PROBE.tenant ? [{ ...service, client_secret: probeSecret }] : []),
    ],
    clientBasedCORS: (context, origin) => origin === context.origin,
    jwks: { keys: [key] },
    cookies: { keys: [randomUUID()], long: { path: issuerPath(tenant) } },
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    extraTokenClaims: (_, token) => ({ tenant, groups: "accountId" in token ? [token.accountId] : PROBE.groups }),
    expiresWithSession: () => false,
    interactions: { url: (_, { uid }) => `${issuerPath(tenant)}/login/${uid}` },
    // The stock pages load fonts from another host.
    renderError: (context, error) => void (context.body = error),
    ttl: {
      AccessToken: 8 * HOUR,
      ClientCredentials: HOUR,
      IdToken: HOUR,
      Grant: HOUR,
      Interaction: HOUR,
      Session: HOUR,
    },
    features: {
      devInteractions: { enabled: false },
      rpInitiatedLogout: { enabled: false },
      clientCredentials: { enabled: true },
      resourceIndicators: {
        defaultResource: () => RESOURCE,
        useGrantedResource: () => true,
        getResourceServerInfo: () => RESOURCE_SERVER,
      },
    },
  };
}

/** One tenant's OpenID provider, as a handler to mount at its issuer's path. */
export function createIssuer(settings: IssuerSettings) {
  const provider = new Provider(settings.url + issuerPath(settings.tenant), configure(settings));
  const names = ACCOUNTS.filter(({ tenant }) => tenant === settings.tenant).map(({ name }) => name);
  const isAccount = (name: unknown): name is string => names.includes(name as string);

  function consent(accountId: string): Promise<string> {
    const grant = new provider.Grant({ accountId, clientId: CLIENT_ID });
    grant.addOIDCScope("openid");
    grant.addResourceScope(RESOURCE, RESOURCE_SERVER.scope);
    return grant.save();
  }

  /** For scripts. Sample accounts have no password, so any will do. */
  async function passwordGrant(context: KoaContextWithOIDC): Promise<void> {
    const accountId = context.oidc.params?.username;
    if (!isAccount(accountId)) throw new errors.InvalidRequest(`username must be ${names.join(" or ")}`);
    const details = { client: context.oidc.client!, grantId: await consent(accountId), gty: "password", scope: "api" };
    const token = new provider.AccessToken({ ...details, accountId, resourceServer: RESOURCE_SERVER });
    context.body = { access_token: await token.save(), token_type: "Bearer", expires_in: token.expiration };
  }
  provider.registerGrantType("password", passwordGrant, ["username", "password", "scope"]);

  async function login(req: IncomingMessage, res: ServerResponse): Promise<void> {
    const { params } = await provider.interactionDetails(req, res);
    const accountId = new URL(req.url!, settings.url).searchParams.get("account") ?? params.login_hint;
    if (isAccount(accountId)) {
      const result = { login: { accountId }, consent: { grantId: await consent(accountId) } };
      return provider.interactionFinished(req, res, result);
    }
    const choices = names.map((name) => html`<p>${link(`?account=${name}`, name)}</p>`);
    res.setHeader("content-type", "text/html; charset=utf-8");
    res.end(String(page(`Sign in to ${settings.tenant}`, choices)));
  }

  const callback = provider.callback();
  return (req: IncomingMessage, res: ServerResponse) => (req.url?.startsWith("/login/") ? login : callback)(req, res);
}
