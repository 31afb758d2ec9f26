import type { Context } from "../core/context.js";
import { callEndpoint, readEndpoint, replyOf } from "../core/endpoint.js";
import type { Provider } from "../core/provider.js";
import type { Fields } from "../input/fields.js";
import { hasPrivateKey, readSigner } from "./assertion.js";
import { bearerProvider } from "./bearer.js";
import { readIdToken, readToken } from "./reply.js";

export const GOOGLE_TOKEN_URI = "https://oauth2.googleapis.com/token";
export const GOOGLE_SCOPE = "https://www.googleapis.com/auth/cloud-platform";

const GRANT_TYPE = "urn:ietf:params:oauth:grant-type:jwt-bearer";
const ASSERTION_SECONDS = 3600;

/** Google's own libraries also take just the address and the key of a key file. */
export function isServiceAccount(info: Fields): boolean {
  return info.has("type") ? info.raw("type") === "service_account" : info.has("client_email") && hasPrivateKey(info);
}

/** Trades an assertion, signed with the key of a Google service account, for an access token or an ID token. */
export function serviceAccountProvider(info: Fields, context: Context, domain: string): Provider {
  const endpoint = readEndpoint(info, context, info.url("token_uri") ?? GOOGLE_TOKEN_URI);
  const sign = readSigner(info);
  const target_audience = info.token("target_audience");
  if (target_audience && info.has("scope")) {
    throw info.invalid(
      "target_audience",
      "cannot go with 'scope'. The first gives an ID token, and the second an access token",
    );
  }
  const wanted = target_audience ? { target_audience } : { scope: info.words("scope") ?? GOOGLE_SCOPE };
  const claims = { iss: info.requiredToken("client_email"), sub: info.token("subject"), aud: endpoint.url, ...wanted };
  const params = info.dictionary("params");

  async function renew() {
    const form = { ...params, grant_type: GRANT_TYPE, assertion: await sign(claims, ASSERTION_SECONDS) };
    const reply = replyOf(await callEndpoint(endpoint, { form }, context));
    return target_audience ? readIdToken(reply) : readToken(reply);
  }
  return bearerProvider({ name: `the token for ${domain}`, renew }, context);
}
