import { rule } from "@kc/internal";
import type { Context } from "../core/context.js";
import type { Provider } from "../core/provider.js";
import { checkOptions } from "../../shared/options.js";
import { Fields } from "../input/fields.js";
import { bearerProvider } from "../tokens/bearer.js";
import { RefreshChain, signInRequired } from "../tokens/token-client.js";
import { readIdToken, readRefreshToken, readToken } from "../tokens/reply.js";
import type { TokenReply } from "../types/info.js";
import type { LoginResult } from "../types/login.js";
import type { Client } from "./client.js";

const OFFLINE_HINT =
  "To get a refresh token, ask for the scope offline_access or, with Google, for access_type offline and prompt consent.";

const AUDIENCE = rule.matching(
  (value) => Number.isSafeInteger(value) || (typeof value === "string" && /^[ -~]+$/.test(value.trim())),
  "the client id that the proxy has",
);

/** A sign-in and the audiences granted from it spend the same refresh token. */
const chains = new WeakMap<object, RefreshChain>();

function chainOf(response: Fields): RefreshChain | undefined {
  const token = readRefreshToken(response);
  if (token && !chains.has(response.all)) chains.set(response.all, new RefreshChain(token));
  return chains.get(response.all);
}

const fieldsOf = (response: unknown) => new Fields(response, "InvalidCredentialsException", "the sign-in's response");

export function loginProvider(client: Client, response: TokenReply, context: Context, domain: string): Provider {
  const name = `the token for ${domain}`;
  const chain = chainOf(fieldsOf(response));
  async function renew() {
    if (!chain) throw signInRequired(`There is no refresh token to renew ${name}.`, `Sign in again. ${OFFLINE_HINT}`);
    return readToken(await chain.use(client, {}, context));
  }
  return bearerProvider({ name, initial: readToken(fieldsOf(response)), renew, keepAlive: Boolean(chain) }, context);
}

export async function audienceProvider(
  given: string,
  client: Client,
  login: LoginResult,
  context: Context,
): Promise<{ provider: Provider; response: TokenReply }> {
  const audience = checkOptions.value("audience", given, AUDIENCE).toString().trim();
  const signIn = fieldsOf(login?.response);
  const chain = chainOf(signIn) ?? signIn.missing("refresh_token", OFFLINE_HINT);
  // Google's SDK and its documentation name the parameter differently.
  const fetch = async () => {
    const reply = await chain.use(client, { audience, target_audience: audience }, context);
    return reply.has("id_token") ? reply : reply.missing("id_token", "Sign in with the scope 'openid email'.");
  };
  const reply = await fetch();
  const renew = async () => readIdToken(await fetch());
  const provider = bearerProvider(
    { name: `the ID token for ${audience}`, initial: readIdToken(reply), renew },
    context,
  );
  return { provider, response: reply.all as TokenReply };
}
