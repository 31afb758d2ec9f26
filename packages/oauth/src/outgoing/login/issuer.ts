import type { Context } from "../core/context.js";
import { OAuthError } from "../../shared/errors.js";
import type { Fields } from "../input/fields.js";
import { redact, showUrl } from "../input/redact.js";
import { callEndpoint, replyOf } from "../core/endpoint.js";
import { loginFailed } from "./flow.js";
import type { Client } from "./client.js";

const MAX_DEPTH = 6;

/** Every provider's issuer is a prefix of its token endpoint, but for version 2 of Entra ID. */
function possibleIssuers(tokenUrl: string): string[] {
  const { origin, pathname } = new URL(tokenUrl);
  const segments = pathname.split("/").slice(0, -1).slice(0, MAX_DEPTH);
  const prefixes = segments.map((_, at) => segments.slice(0, segments.length - at).join("/"));
  const entra = /^(.*)\/oauth2(\/v2\.0)\/token$/.exec(pathname)?.slice(1).join("");
  return (entra ? [entra, ...prefixes] : prefixes).map((path) => origin + path);
}

/** The issuer that a document names, if it is the endpoint's own. An assertion for any other could be spent there. */
export function ownIssuer(document: Fields | undefined, tokenUrl: string): string | undefined {
  const issuer = document?.token("issuer");
  return possibleIssuers(tokenUrl).includes(issuer?.replace(/\/$/, "") ?? "") ? issuer : undefined;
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
async function describeIssuer(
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

/**
 * Refuses a reply from another issuer than the one at which the sign-in began (RFC 9207). Its code would otherwise be
 * handed to a provider that could spend it. `named` holds the reply's `iss` parameters.
 */
export async function checkIssuer(
  named: string[],
  client: Client,
  context: Context,
  signal: AbortSignal,
): Promise<void> {
  const expected = client.spec.token("issuer");
  if (named.length === 0) {
    if (client.spec.raw("authorization_response_iss_parameter_supported") !== true) return;
    throw loginFailed("the reply has no 'iss', which this provider always sends.");
  }
  const [issuer = "", ...others] = new Set(named);
  if (others.length > 0) throw loginFailed("the reply has more than one 'iss'.");
  if (expected === undefined ? await ownsEndpoints(issuer, client, context, signal) : issuer === expected) return;
  const began =
    expected ?? "the one at which the sign-in began. If it is the right one, give it as the client's 'issuer'";
  throw loginFailed(`the reply is from the issuer '${redact(issuer)}', and not from ${began}.`);
}

/** A client's spec seldom names its issuer, but the endpoints are nearly always under it. */
async function ownsEndpoints(issuer: string, client: Client, context: Context, signal: AbortSignal): Promise<boolean> {
  const url = URL.parse(issuer);
  if (!url || url.search || url.hash || url.username) return false;
  const base = url.origin + url.pathname.replace(/\/$/, "");
  const endpoints = [client.spec.requiredUrl("auth_uri"), client.endpoint.url];
  if (endpoints.some((endpoint) => possibleIssuers(endpoint).includes(base))) return true;
  // Some providers keep their endpoints beside the issuer. No other host is asked on the reply's word.
  if (!endpoints.some((endpoint) => new URL(endpoint).origin === url.origin)) return false;
  return (await describeIssuer(base, client.endpoint.url, context, signal))?.raw("issuer") === issuer;
}
