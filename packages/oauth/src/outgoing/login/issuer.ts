import type { Context } from "../core/context.js";
import { redact } from "../input/redact.js";
import type { Client } from "./client.js";
import { describeIssuer, possibleIssuers } from "./discovery.js";
import { loginFailed } from "./flow.js";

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
