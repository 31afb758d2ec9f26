import { messageOf, type FileLock } from "@kc/internal";
import type { Context } from "../core/context.js";
import { OAuthError } from "../../shared/errors.js";
import type { Fields } from "../input/fields.js";
import { bearerProvider } from "../tokens/bearer.js";
import { checkRoute, refusalOf, replyOf } from "../core/endpoint.js";
import { checkSession, postAs, signInRequired } from "../tokens/token-client.js";
import type { Lease } from "../core/renewing.js";
import { readRefreshToken, readToken } from "../tokens/reply.js";
import type { Changes, ConfigFile } from "./file.js";
import { ENTRA_HINT, readSettings, tokenChanges, type Settings } from "./settings.js";

export function configFileProvider(file: ConfigFile, context: Context): ReturnType<typeof bearerProvider> {
  const fields = file.fields();
  const { client, grant, token, refreshToken } = readSettings(fields);
  if (!grant && !token && !refreshToken) {
    fields.missing("access_token", "The grant_type external_token needs it. kc-login fills it in.");
  }
  if (client) checkRoute(client.endpoint, context);
  const tokens = new FileTokens(file, context);
  const source = {
    name: `the token in ${file.path}`,
    initial: token,
    renew: (stale: string | undefined) => tokens.renew(stale),
    keepAlive: !grant && refreshToken !== undefined,
  };
  return bearerProvider(source, context);
}

/** Renews a file's tokens, in turn with every other process that uses the file. */
class FileTokens {
  readonly #file: ConfigFile;
  readonly #context: Context;
  /** What could not be written. It stands in for the file's own tokens until someone else replaces those. */
  #unsaved: { changes: Changes; over: string } | undefined;

  constructor(file: ConfigFile, context: Context) {
    this.#file = file;
    this.#context = context;
  }

  async renew(stale: string | undefined): Promise<Lease<string>> {
    // The holder's own token request may take the whole of its timeout.
    const lock = await this.#file.lock(2 * this.#context.timeout).catch((error: unknown) => {
      // Only a refresh token can be lost, so the other grants work from a file that is read-only.
      const { grant, refreshToken } = readSettings(this.#file.fields());
      if (!grant && refreshToken) throw error;
      this.#context.logger.debug("New tokens will not be saved [ Error: {} ]", messageOf(error));
      return undefined;
    });
    try {
      return await this.#renewFromFile(stale, lock);
    } finally {
      await lock?.release();
    }
  }

  async #renewFromFile(stale: string | undefined, lock: FileLock | undefined): Promise<Lease<string>> {
    const { values } = this.#file.read();
    const stored = JSON.stringify([values.access_token, values.refresh_token]);
    const changes = this.#unsaved?.over === stored ? { ...this.#unsaved.changes } : {};
    const settings = readSettings(this.#file.fields({ ...values, ...changes }));
    const { token } = settings;
    if (token && token.value !== stale && (token.expiresAt ?? Infinity) > Date.now()) return token;

    const reply = await this.#request(settings);
    try {
      // The old refresh token is spent, so the new one is saved even if the rest of the reply proves to be bad.
      const refreshToken = readRefreshToken(reply);
      if (refreshToken) changes.refresh_token = refreshToken;
      const lease = readToken(reply);
      Object.assign(changes, tokenChanges(lease));
      return lease;
    } finally {
      this.#unsaved = { changes, over: stored };
      if (lock && Object.keys(changes).length > 0) await this.#save(lock, changes);
    }
  }

  async #request({ client, grant, scope, refreshToken }: Settings): Promise<Fields> {
    const { path } = this.#file;
    const remedy = `Sign in again, with: kc-login ${path}`;
    if (!client) {
      const problem = `The token in ${path} has expired or been refused, and there is no 'refresh_token'.`;
      throw signInRequired(`${problem} ${ENTRA_HINT}`, remedy);
    }
    const form = grant ?? { grant_type: "refresh_token", refresh_token: refreshToken, scope };
    const answer = await postAs(client, form, this.#context);
    const refusal = refusalOf(answer)?.message;
    if (!scope && refusal?.includes("AADSTS") && refusal.includes("scope")) {
      throw new OAuthError("TokenUnavailableException", `Cannot get a token: ${refusal} ${ENTRA_HINT}`);
    }
    return replyOf(grant ? answer : checkSession(answer, remedy));
  }

  async #save(lock: FileLock, changes: Changes): Promise<void> {
    try {
      await this.#file.update(lock, changes);
      this.#unsaved = undefined;
    } catch (error) {
      this.#context.logger.error("New tokens are held in memory only [ Error: {} ]", error);
    }
  }
}
