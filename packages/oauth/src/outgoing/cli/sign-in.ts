import { existsSync } from "node:fs";
import { ConfigDocument } from "../client-file/document.js";
import { FORMAT_VERSION, type ConfigFile } from "../client-file/file.js";
import { isEntra, readSettings, tokenChanges } from "../client-file/settings.js";
import type { Context } from "../core/context.js";
import { OAuthError } from "../../shared/errors.js";
import { Fields } from "../input/fields.js";
import { signInWithBrowser } from "../login/browser-flow.js";
import { readClient } from "../login/client.js";
import { signInWithDevice } from "../login/device-flow.js";
import { discoverProvider } from "../login/discovery.js";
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
  await (await file.lock(waitMs)).release();

  const reply = new Fields(await runFlow(fields, args, context), "InvalidTokenResponseException", "the token reply");
  const refresh_token = readRefreshToken(reply);
  const lock = await file.lock(waitMs);
  try {
    await file.update(lock, { ...settings, ...tokenChanges(readToken(reply)), refresh_token }, read());
  } finally {
    await lock.release();
  }
  return refresh_token !== undefined;
}

async function runFlow(fields: Fields, args: Arguments, context: Context): Promise<TokenReply> {
  const token_uri = fields.requiredUrl("token_url");
  const spec = { ...fields.all, client_id: fields.requiredText("client_id"), token_uri };
  const scope = fields.words("scope") ?? "openid offline_access";
  const { timeout, listenHost } = args;
  const discover = (name: Parameters<typeof discoverProvider>[1]["name"], setting: string) =>
    discoverProvider(token_uri, { name, setting }, context);

  if (args.device) {
    const name = "device_authorization_endpoint";
    const device_authorization_uri = fields.url("device_url") ?? (await discover(name, "--device-url")).url(name);
    const client = readClient({ ...spec, device_authorization_uri }, context);
    return signInWithDevice(client, { scope, ...args.parameters }, { timeout }, context);
  }
  const found = fields.has("auth_url") ? undefined : await discover("authorization_endpoint", "--auth-url");
  const provider = {
    auth_uri: fields.url("auth_url") ?? found?.url("authorization_endpoint"),
    issuer: fields.token("issuer") ?? found?.token("issuer"),
    authorization_response_iss_parameter_supported: found?.raw("authorization_response_iss_parameter_supported"),
  };
  const client = readClient({ ...spec, ...provider }, context);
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
