import { existsSync } from "node:fs";
import { ConfigDocument } from "../client-file/document.js";
import { FORMAT_VERSION, type ConfigFile } from "../client-file/file.js";
import { isEntra, readParams, readSettings, tokenChanges } from "../client-file/settings.js";
import type { Context } from "../core/context.js";
import { OAuthError } from "../../shared/errors.js";
import { Fields } from "../input/fields.js";
import { signInWithBrowser } from "../login/browser-flow.js";
import { readClient } from "../login/client.js";
import { signInWithDevice } from "../login/device-flow.js";
import { discoverProvider, ownIssuer } from "../login/issuer.js";
import { readRefreshToken, readToken } from "../tokens/reply.js";
import type { Arguments } from "./arguments.js";

/** Signs a person in and saves the tokens. Returns whether one of them is a refresh token. */
export async function signIn(file: ConfigFile, args: Arguments, context: Context): Promise<boolean> {
  const read = () =>
    existsSync(file.path) ? file.read() : new ConfigDocument(`format_version: ${FORMAT_VERSION}\n`, file.path);
  if (!existsSync(file.path) && !(args.settings.token_url && args.settings.client_id)) {
    const message = `${file.path} does not exist. To create it, give --token-url and --client-id.`;
    throw new OAuthError("InvalidConfigFileException", message);
  }
  const { values } = read();
  const settings = { ...args.settings, ...(!values.grant_type && { grant_type: "external_token" }) };
  const fields = file.fields({ ...values, ...settings });
  if (readSettings(fields).grant) {
    throw fields.invalid("grant_type", "needs no sign-in. Use --print-token, or change it to external_token");
  }
  // A file that cannot be saved should be known before the user has gone to any trouble.
  const waitMs = 2 * context.timeout;
  await (await file.lock(waitMs)).release();

  const { tokens, learnt } = await runFlow(fields, args, context);
  const reply = new Fields(tokens, "InvalidTokenResponseException", "the token reply");
  const refresh_token = readRefreshToken(reply);
  const lock = await file.lock(waitMs);
  try {
    await file.update(lock, { ...settings, ...learnt, ...tokenChanges(readToken(reply)), refresh_token }, read());
  } finally {
    await lock.release();
  }
  return refresh_token !== undefined;
}

/** Gives the tokens, and the settings that later renewals need. */
async function runFlow(fields: Fields, args: Arguments, context: Context) {
  const token_uri = fields.requiredUrl("token_url");
  const scope = fields.words("scope") ?? "openid offline_access";
  const { timeout, listenHost, device } = args;
  const name = device ? "device_authorization_endpoint" : "authorization_endpoint";
  const given = fields.url(device ? "device_url" : "auth_url");
  const setting = device ? "--device-url" : "--auth-url";
  const found = given ? undefined : await discoverProvider(token_uri, { name, setting }, context);
  const issuer = fields.token("issuer") ?? ownIssuer(found, token_uri);
  const spec = {
    ...fields.all,
    token_uri,
    [device ? "device_authorization_uri" : "auth_uri"]: given ?? found?.url(name),
    issuer: issuer ?? found?.token("issuer"),
    client_assertion_audience: fields.token("client_assertion_audience") ?? issuer ?? token_uri,
    authorization_response_iss_parameter_supported: found?.raw("authorization_response_iss_parameter_supported"),
  };
  const client = readClient(spec, context);
  // OpenID Connect grants offline access only with this prompt. Entra does without, and may send it to an administrator.
  const prompt = scope.split(" ").includes("offline_access") && !isEntra(token_uri) ? "consent" : undefined;
  const redirect_uri = fields.text("redirect_uri") ?? "http://localhost";
  const parameters = { scope, ...readParams(fields), ...args.parameters };
  const open = args.noBrowser ? false : undefined;
  const tokens = device
    ? await signInWithDevice(client, parameters, { timeout }, context)
    : await signInWithBrowser(client, { prompt, redirect_uri, ...parameters }, { timeout, listenHost, open }, context);
  return { tokens, learnt: client.assert && issuer ? { issuer } : {} };
}
