import { nearestName } from "@kc/internal";
import type { Fields } from "../input/fields.js";
import { parseInstant } from "../input/instant.js";
import type { Form } from "../core/endpoint.js";
import { readOwnGrant, readTokenClient, type TokenClient } from "../tokens/token-client.js";
import type { Lease } from "../core/renewing.js";
import { jwtTimes } from "../tokens/reply.js";
import type { Changes } from "./file.js";

export const ENTRA_HINT = "Microsoft Entra ID needs a 'scope', with offline_access in it for a refresh token.";

const GRANT_TYPES = ["client_credentials", "password", "external_token"] as const;
const OPTIONAL_SETTINGS = [
  "scope",
  "client_secret",
  "refresh_token",
  "token_endpoint_auth_method",
  "private_key_file",
  "private_key_id",
];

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
  const grant = grantType === "external_token" ? undefined : readOwnGrant(fields, grantType);
  if (grant && !scope && isEntra(client.endpoint.url)) fields.missing("scope", ENTRA_HINT);
  return { client, scope, grant, refreshToken, token: storedToken(fields, true) };
}

/** Pairs each name that looks like a misspelling with the optional setting that would then go unused. */
export function findMisspellings(fields: Fields): [written: string, meant: string][] {
  const absent = OPTIONAL_SETTINGS.filter((name) => !fields.has(name));
  return Object.keys(fields.all).flatMap((name) => {
    const meant = fields.has(name) && !OPTIONAL_SETTINGS.includes(name) ? nearestName(name, absent) : undefined;
    return meant ? [[name, meant]] : [];
  });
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
