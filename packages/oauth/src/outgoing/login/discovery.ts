import type { Context } from "../core/context.js";
import { OAuthError } from "../../shared/errors.js";
import type { Fields } from "../input/fields.js";
import { showUrl } from "../input/redact.js";
import { callEndpoint, replyOf } from "../core/endpoint.js";
import { loginFailed } from "./flow.js";

const MAX_DEPTH = 6;

/** Every provider's issuer is a prefix of its token endpoint, but for version 2 of Entra ID. */
export function possibleIssuers(tokenUrl: string): string[] {
  const { origin, pathname } = new URL(tokenUrl);
  const segments = pathname.split("/").slice(0, -1).slice(0, MAX_DEPTH);
  const prefixes = segments.map((_, at) => segments.slice(0, segments.length - at).join("/"));
  const entra = /^(.*)\/oauth2(\/v2\.0)\/token$/.exec(pathname)?.slice(1).join("");
  return (entra ? [entra, ...prefixes] : prefixes).map((path) => origin + path);
}

/** Finds the document of the provider that has `tokenUrl` and the wanted endpoint. The user can give `setting` instead. */
export async function discoverProvider(
  tokenUrl: string,
  wanted: { name: "authorization_endpoint" | "device_authorization_endpoint"; setting: string },
  context: Context,
  signal?: AbortSignal,
): Promise<Fields> {
  for (const issuer of possibleIssuers(tokenUrl)) {
    const document = await describeIssuer(issuer, tokenUrl, context, signal);
    if (document?.url(wanted.name)) return document;
  }
  throw loginFailed(
    `no OpenID discovery document above ${showUrl(tokenUrl)} has '${wanted.name}'. Give ${wanted.setting}.`,
  );
}

/** The issuer's document, if it has one that names this token endpoint. Entra answers a tenant's name with its id. */
export async function describeIssuer(
  issuer: string,
  tokenUrl: string,
  context: Context,
  signal?: AbortSignal,
): Promise<Fields | undefined> {
  const answer = await callEndpoint({ url: `${issuer}/.well-known/openid-configuration` }, { signal }, context);
  const identity = (url: string) => showUrl(url).replace(/\/[^/]+(?=\/oauth2(\/v2\.0)?\/token$)/, "");
  try {
    const document = replyOf(answer);
    return identity(document.requiredUrl("token_endpoint")) === identity(tokenUrl) ? document : undefined;
  } catch (error) {
    if (error instanceof OAuthError) return undefined;
    throw error;
  }
}
