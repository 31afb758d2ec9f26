import { parseRecord } from "../../shared/json.js";
import { type Fields } from "../input/fields.js";
import { compileStrptime, parseInstant } from "../input/instant.js";
import type { Lease } from "../core/renewing.js";

/** How a provider spells its reply. */
export interface ReplyFormat {
  accessToken: string;
  refreshToken: string;
  expiresIn: string;
  expiresOn: string;
  parseExpiry: (value: unknown) => number | undefined;
}

export const STANDARD_FORMAT: ReplyFormat = {
  accessToken: "access_token",
  refreshToken: "refresh_token",
  expiresIn: "expires_in",
  expiresOn: "expires_on",
  parseExpiry: (value) => parseInstant(value, "local"),
};

export function readFormat(info: Fields): ReplyFormat {
  const length = info.number("expires_on_len");
  if (length !== undefined && !(Number.isInteger(length) && length > 0)) {
    throw info.invalid("expires_on_len", "must be a whole number above 0");
  }
  const pattern = info.text("expires_on_format");
  const parse = pattern === undefined ? STANDARD_FORMAT.parseExpiry : compileStrptime(pattern);
  if (!parse) throw info.invalid("expires_on_format", "must be a strptime format, such as %Y-%m-%d %H:%M:%S");
  return {
    accessToken: info.text("access_token_key") ?? STANDARD_FORMAT.accessToken,
    refreshToken: info.text("refresh_token_key") ?? STANDARD_FORMAT.refreshToken,
    expiresIn: info.text("expires_in_key") ?? STANDARD_FORMAT.expiresIn,
    expiresOn: info.text("expires_on_key") ?? STANDARD_FORMAT.expiresOn,
    parseExpiry: (value) =>
      typeof value === "string" || typeof value === "number"
        ? parse(String(value).slice(0, length))
        : STANDARD_FORMAT.parseExpiry(value),
  };
}

/** The token of a reply. Where the reply tells no expiry, a JWT's own is used. */
export function readToken(reply: Fields, format = STANDARD_FORMAT): Lease<string> {
  const name = reply.spelling(format.accessToken, STANDARD_FORMAT.accessToken);
  const value = reply.requiredToken(name);
  if (value.includes(" ")) throw reply.invalid(name, "must be the token alone, with no spaces and no 'Bearer'");
  reply.oneOf("token_type", ["Bearer"]);
  return { value, expiresAt: readExpiry(reply, format) ?? jwtTimes(value).expiresAt };
}

export function readRefreshToken(reply: Fields, format = STANDARD_FORMAT): string | undefined {
  return reply.token(reply.spelling(format.refreshToken, STANDARD_FORMAT.refreshToken));
}

function readExpiry(reply: Fields, format: ReplyFormat): number | undefined {
  const now = Date.now();
  const seconds = reply.number(reply.spelling(format.expiresIn, STANDARD_FORMAT.expiresIn));
  const relative = seconds === undefined ? undefined : now + seconds * 1000;
  const name = reply.spelling(format.expiresOn, STANDARD_FORMAT.expiresOn);
  if (!reply.has(name)) return relative;
  const raw = reply.raw(name);
  const absolute =
    name === format.expiresOn ? format.parseExpiry(raw) : (STANDARD_FORMAT.parseExpiry(raw) ?? format.parseExpiry(raw));
  if (absolute === undefined) {
    throw reply.invalid(name, "must be epoch seconds, ISO 8601, or a time that fits expires_on_format");
  }
  // Azure counts `expires_in` from the time of issue. A new token that has already expired means a wrong clock here.
  if (relative === undefined) return absolute;
  return absolute > now ? Math.min(absolute, relative) : relative;
}

/** The times that a JWT states. They only plan its renewal, so its signature does not matter here. */
export function jwtTimes(token: string): { expiresAt?: number; issuedAt?: number } {
  const toMilliseconds = (seconds: unknown) => (typeof seconds === "number" ? seconds * 1000 : undefined);
  const claims = parseRecord(Buffer.from(token.split(".")[1] ?? "", "base64url").toString());
  return claims ? { expiresAt: toMilliseconds(claims.exp), issuedAt: toMilliseconds(claims.iat) } : {};
}

/** `expires_in` is about the access token, so the ID token's own expiry comes first. */
export function readIdToken(reply: Fields): Lease<string> {
  const { value, expiresAt } = readToken(reply, { ...STANDARD_FORMAT, accessToken: "id_token" });
  return { value, expiresAt: jwtTimes(value).expiresAt ?? expiresAt };
}
