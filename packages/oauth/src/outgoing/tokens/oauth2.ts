import type { Context } from "../core/context.js";
import type { Provider } from "../core/provider.js";
import { Fields } from "../input/fields.js";
import type { TokenFunction } from "../types/info.js";
import { callEndpoint, readEndpoint, replyOf } from "../core/endpoint.js";
import { BRIEFLY, callSupplier } from "../core/deadline.js";
import { bearerProvider } from "./bearer.js";
import { readCommand, runCommand } from "./command.js";
import { postAs, readOwnGrant, readTokenClient, RefreshChain } from "./token-client.js";
import { jwtTimes, readFormat, readRefreshToken, readToken, type ReplyFormat } from "./reply.js";
import { isServiceAccount, serviceAccountProvider } from "./service-account.js";

interface Renewal {
  fetch(): Promise<Fields>;
  keepAlive?: boolean;
  reuseFor?: number;
}

export function oauth2Provider(info: Fields, context: Context, domain: string): Provider {
  if (isServiceAccount(info)) return serviceAccountProvider(info, context, domain);
  const unused = ["subject", "target_audience"].find((name) => info.has(name));
  if (unused)
    throw info.invalid(unused, "is only for a Google service account. Other providers may take it in 'params'");
  const format = readFormat(info);
  const hasToken = info.has(info.spelling(format.accessToken, "access_token"));
  const renewal = readRenewal(info, format, hasToken, context);
  if (!hasToken && !renewal) info.missing("access_token", "Give it, or a 'token_uri' or 'command' to get it from.");
  const initial = hasToken ? readToken(info, format) : undefined;
  return bearerProvider(
    {
      name: `the token for ${domain}`,
      initial: initial && { ...initial, issuedAt: jwtTimes(initial.value).issuedAt },
      renew: renewal && (async () => readToken(await renewal.fetch(), format)),
      keepAlive: renewal?.keepAlive,
      reuseFor: renewal?.reuseFor,
    },
    context,
  );
}

function readRenewal(info: Fields, format: ReplyFormat, hasToken: boolean, context: Context): Renewal | undefined {
  if (info.has("command")) {
    if (info.has("token_uri")) throw info.invalid("command", "cannot go with 'token_uri'. Give one of the two");
    const command = readCommand(info);
    return { fetch: () => runCommand(command, context), reuseFor: BRIEFLY };
  }
  if (!info.has("token_uri")) return undefined;

  const endpoint = readEndpoint(info, context);
  const client = readTokenClient(info, endpoint);
  const params = info.dictionary("params");
  const refreshToken = readRefreshToken(info, format);
  // A token that was handed in may be a user's, and must not silently give way to the client's own.
  const implied = refreshToken
    ? "refresh_token"
    : (client.secret || client.assert) && !hasToken
      ? "client_credentials"
      : undefined;
  const grantType = info.oneOf("grant_type", ["refresh_token", "client_credentials", "password"]) ?? implied;
  if (!info.has("grant_type") && !refreshToken && info.has("password")) {
    info.missing("grant_type", "The 'username' and 'password' are used only with the grant_type password.");
  }

  if (grantType === undefined) return { fetch: async () => replyOf(await callEndpoint(endpoint, {}, context)) };
  if (grantType === "refresh_token") {
    const chain = new RefreshChain(refreshToken ?? info.missing("refresh_token"));
    const form = { scope: info.words("scope"), ...params };
    return { fetch: () => chain.use(client, form, context, format), keepAlive: true };
  }
  if (!client.id) info.missing("client_id");
  const form = { ...readOwnGrant(info, grantType), ...params };
  return { fetch: async () => replyOf(await postAs(client, form, context)) };
}

export function tokenFunctionProvider(supply: TokenFunction, context: Context, domain: string): Provider {
  const name = `the token for ${domain}`;
  async function renew() {
    const result = await callSupplier(name, (signal) => supply({ signal }), context);
    const reply = typeof result === "string" ? { access_token: result } : result;
    return readToken(new Fields(reply, "InvalidTokenResponseException", `what the function for ${domain} returned`));
  }
  return bearerProvider({ name, renew, reuseFor: BRIEFLY }, context);
}
