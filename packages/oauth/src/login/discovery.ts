import type { Context } from "../credentials/context.js";
import { OAuthError } from "../errors.js";
import type { Fields } from "../input/fields.js";
import { showUrl } from "../input/redact.js";
import { callEndpoint, replyOf } from "../tokens/endpoint.js";
import { loginFailed } from "./flow.js";

const MAX_DEPTH = 6;

/** Every provider's issuer is a prefix of its token endpoint, but for version 2 of Entra ID. */
function possibleIssuers(tokenUrl: string): string[] {
  const { origin, pathname } = new URL(tokenUrl);
  const segments = pathname.split("/").slice(0, -1).slice(0, MAX_DEPTH);
  const prefixes = segments.map((_, at) => segments.slice(0, segments.length - at).join("/"));
  const entra = /^(.*)\/oauth2(\/v2\.0)\/token$/.exec(pathname)?.slice(1).join("");
  return (entra ? [entra, ...prefixes] : prefixes).map((path) => origin + path);
}

/** Finds another endpoint of the provider that has `tokenUrl`. `setting` is what the user can give in its place. */
export async function discoverEndpoint(
  tokenUrl: string,
  wanted: { name: "authorization_endpoint" | "device_authorization_endpoint"; setting: string },
  context: Context,
  signal?: AbortSignal,
): Promise<string> {
  for (const issuer of possibleIssuers(tokenUrl)) {
    const answer = await callEndpoint({ url: `${issuer}/.well-known/openid-configuration` }, { signal }, context);
    const found = describing(tokenUrl, () => replyOf(answer))?.url(wanted.name);
    if (found) return found;
  }
  throw loginFailed(
    `no OpenID discovery document above ${showUrl(tokenUrl)} has '${wanted.name}'. Give ${wanted.setting}.`,
  );
}

/** The document, if it is one and names this token endpoint. Entra answers a tenant's name with its id. */
function describing(tokenUrl: string, read: () => Fields): Fields | undefined {
  const identity = (url: string) => showUrl(url).replace(/\/[^/]+(?=\/oauth2(\/v2\.0)?\/token$)/, "");
  try {
    const document = read();
    return identity(document.requiredUrl("token_endpoint")) === identity(tokenUrl) ? document : undefined;
  } catch (error) {
    if (error instanceof OAuthError) return undefined;
    throw error;
  }
}
