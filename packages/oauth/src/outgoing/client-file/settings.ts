import type { Fields } from "../input/fields.js";
import { parseInstant } from "../input/instant.js";
import type { Form } from "../core/endpoint.js";
import { CLIENT_FIELDS, readOwnGrant, readTokenClient, type TokenClient } from "../tokens/token-client.js";
import type { Lease } from "../core/renewing.js";
import { jwtTimes } from "../tokens/reply.js";
import type { Changes } from "./file.js";

export const ENTRA_HINT = "Microsoft Entra ID needs a 'scope', with offline_access in it for a refresh token.";

const GRANT_TYPES = ["client_credentials", "password", "external_token"] as const;
const OPTIONAL_SETTINGS = [...CLIENT_FIELDS, "scope", "audience", "resource", "refresh_token"];

export interface Settings {
  /** Undefined for a token that was pasted in and cannot be renewed, which needs no provider. */
  client: TokenClient | undefined;
  scope: string | undefined;
  /** Undefined for `external_token`, where a person signs in. */
  grant: Form | undefined;
  token: Lease<string> | undefined;
  refreshToken: string | undefined;
}

export function isEntra(tokenUrl: string): boolean {
  return /^login\.(microsoftonline\.(com|us)|windows\.net|partner\.microsoftonline\.cn)$/.test(new URL(tokenUrl).host);
}

export function readSettings(fields: Fields): Settings {
  fields.refuseMisspellings(OPTIONAL_SETTINGS);
  const refreshToken = fields.token("refresh_token");
  const scope = fields.words("scope");
  if (fields.oneOf("grant_type", GRANT_TYPES) === "external_token" && !refreshToken) {
    return { client: undefined, scope, grant: undefined, refreshToken, token: storedToken(fields, false) };
  }
  const client = readTokenClient(fields, { url: fields.requiredUrl("token_url") });
  if (!client.id) fields.missing("client_id");
  const grantType =
    fields.oneOf("grant_type", GRANT_TYPES) ?? fields.missing("grant_type", `It is one of ${GRANT_TYPES.join(", ")}.`);
  if (grantType === "client_credentials" && !client.secret && !client.assert) fields.missing("client_secret");
  const grant =
    grantType === "external_token" ? undefined : { ...readParams(fields), ...readOwnGrant(fields, grantType) };
  if (grant && !scope && isEntra(client.endpoint.url)) fields.missing("scope", ENTRA_HINT);
  return { client, scope, grant, refreshToken, token: storedToken(fields, true) };
}

/** The further parameters of the file's grant or sign-in. */
export function readParams(fields: Fields): Form {
  return { audience: fields.text("audience"), resource: fields.text("resource"), ...fields.dictionary("params") };
}

function storedToken(fields: Fields, isRenewable: boolean): Lease<string> | undefined {
  const value = fields.token("access_token")?.replace(/^Bearer +/i, "");
  if (value === undefined) return undefined;
  const times = jwtTimes(value);
  // `expires_at` may be left over from before a token was pasted in, so it can cause a renewal but never a refusal.
  const noted = isRenewable ? parseInstant(fields.raw("expires_at"), "utc") : undefined;
  return { value, ...times, expiresAt: times.expiresAt ?? noted };
}

/** The settings that store a token. A JWT tells its own expiry. */
export function tokenChanges({ value, expiresAt }: Lease<string>): Changes {
  const noted = jwtTimes(value).expiresAt === undefined ? new Date(expiresAt ?? NaN).toJSON() : undefined;
  return { access_token: value, expires_at: noted ?? undefined };
}
