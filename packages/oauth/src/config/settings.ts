import type { Fields } from "../input/fields.js";
import { parseInstant } from "../input/instant.js";
import type { Form } from "../tokens/endpoint.js";
import { readOwnGrant, readTokenClient, type TokenClient } from "../tokens/grants.js";
import type { Lease } from "../tokens/renewing.js";
import { jwtTimes } from "../tokens/reply.js";
import type { Changes } from "./file.js";

export const ENTRA_HINT = "Microsoft Entra ID needs a 'scope', with offline_access in it for a refresh token.";

export interface Settings {
  client: TokenClient;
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
  const client = readTokenClient(fields, { url: fields.requiredUrl("token_url") });
  if (!client.id) fields.missing("client_id");
  const grantTypes = ["client_credentials", "password", "external_token"] as const;
  const grantType =
    fields.oneOf("grant_type", grantTypes) ?? fields.missing("grant_type", `It is one of ${grantTypes.join(", ")}.`);
  if (grantType === "client_credentials" && !client.secret) fields.missing("client_secret");
  const grant = grantType === "external_token" ? undefined : readOwnGrant(fields, grantType);
  const scope = fields.words("scope");
  if (grant && !scope && isEntra(client.endpoint.url)) fields.missing("scope", ENTRA_HINT);
  const refreshToken = fields.token("refresh_token");
  return { client, scope, grant, refreshToken, token: storedToken(fields, Boolean(grant ?? refreshToken)) };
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
