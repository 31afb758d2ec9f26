import { existsSync } from "node:fs";
import { ConfigDocument } from "../config/document.js";
import { FORMAT_VERSION, type ConfigFile } from "../config/file.js";
import { isEntra, readSettings, tokenChanges } from "../config/settings.js";
import type { Context } from "../credentials/context.js";
import { OAuthError } from "../errors.js";
import { Fields } from "../input/fields.js";
import { signInWithBrowser } from "../login/browser-flow.js";
import { readClient } from "../login/client.js";
import { signInWithDevice } from "../login/device-flow.js";
import { discoverEndpoint } from "../login/discovery.js";
import { readRefreshToken, readToken } from "../tokens/reply.js";
import type { TokenReply } from "../types/info.js";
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
  (await file.lock(waitMs)).release();

  const reply = new Fields(await runFlow(fields, args, context), "InvalidTokenResponseException", "the token reply");
  const refresh_token = readRefreshToken(reply);
  const lock = await file.lock(waitMs);
  try {
    await file.update({ ...settings, ...tokenChanges(readToken(reply)), refresh_token }, read());
  } finally {
    lock.release();
  }
  return refresh_token !== undefined;
}

async function runFlow(fields: Fields, args: Arguments, context: Context): Promise<TokenReply> {
  const token_uri = fields.requiredUrl("token_url");
  const spec = { ...fields.all, client_id: fields.requiredText("client_id"), token_uri };
  const scope = fields.words("scope") ?? "openid offline_access";
  const { timeout, listenHost } = args;
  const endpoint = async (setting: string, name: Parameters<typeof discoverEndpoint>[1]["name"]) =>
    fields.url(setting) ?? discoverEndpoint(token_uri, { name, setting: `--${setting.replace("_", "-")}` }, context);

  if (args.device) {
    const device_authorization_uri = await endpoint("device_url", "device_authorization_endpoint");
    const client = readClient({ ...spec, device_authorization_uri }, context);
    return signInWithDevice(client, { scope, ...args.parameters }, { timeout }, context);
  }
  const client = readClient({ ...spec, auth_uri: await endpoint("auth_url", "authorization_endpoint") }, context);
  // OpenID Connect grants offline access only with this prompt. Entra does without, and may send it to an administrator.
  const prompt = scope.split(" ").includes("offline_access") && !isEntra(token_uri) ? "consent" : undefined;
  const overrides = {
    scope,
    prompt,
    redirect_uri: fields.text("redirect_uri") ?? "http://localhost",
    ...args.parameters,
  };
  return signInWithBrowser(
    client,
    overrides,
    { timeout, listenHost, open: args.noBrowser ? false : undefined },
    context,
  );
}
