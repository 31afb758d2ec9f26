import { isRecord, type Fields } from "../input/fields.js";
import { compileStrptime, parseInstant } from "../input/instant.js";
import type { Lease } from "./renewing.js";

/** How a provider spells its reply. */
export interface ReplyFormat {
  accessToken: string;
  refreshToken: string;
  expiresIn: string;
  expiresOn: string;
  parseExpiry: (value: unknown) => number | undefined;
}

export const standardFormat: ReplyFormat = {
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
  const parse = pattern === undefined ? standardFormat.parseExpiry : compileStrptime(pattern);
  if (!parse) throw info.invalid("expires_on_format", "must be a strptime format, such as %Y-%m-%d %H:%M:%S");
  return {
    accessToken: info.text("access_token_key") ?? standardFormat.accessToken,
    refreshToken: info.text("refresh_token_key") ?? standardFormat.refreshToken,
    expiresIn: info.text("expires_in_key") ?? standardFormat.expiresIn,
    expiresOn: info.text("expires_on_key") ?? standardFormat.expiresOn,
    parseExpiry: (value) =>
      typeof value === "string" || typeof value === "number"
        ? parse(String(value).slice(0, length))
        : standardFormat.parseExpiry(value),
  };
}

/** The token of a reply. Where the reply tells no expiry, a JWT's own is used. */
export function readToken(reply: Fields, format = standardFormat): Lease<string> {
  const name = reply.spelling(format.accessToken, standardFormat.accessToken);
  const value = reply.requiredToken(name);
  if (value.includes(" ")) throw reply.invalid(name, "must be the token alone, with no spaces and no 'Bearer'");
  reply.oneOf("token_type", ["Bearer"]);
  return { value, expiresAt: readExpiry(reply, format) ?? jwtTimes(value).expiresAt };
}

export function readRefreshToken(reply: Fields, format = standardFormat): string | undefined {
  return reply.token(reply.spelling(format.refreshToken, standardFormat.refreshToken));
}

function readExpiry(reply: Fields, format: ReplyFormat): number | undefined {
  const now = Date.now();
  const seconds = reply.number(reply.spelling(format.expiresIn, standardFormat.expiresIn));
  const relative = seconds === undefined ? undefined : now + seconds * 1000;
  const name = reply.spelling(format.expiresOn, standardFormat.expiresOn);
  if (!reply.has(name)) return relative;
  const raw = reply.raw(name);
  const absolute =
    name === format.expiresOn ? format.parseExpiry(raw) : (standardFormat.parseExpiry(raw) ?? format.parseExpiry(raw));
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
  try {
    const claims: unknown = JSON.parse(Buffer.from(token.split(".")[1] ?? "", "base64url").toString());
    return isRecord(claims) ? { expiresAt: toMilliseconds(claims.exp), issuedAt: toMilliseconds(claims.iat) } : {};
  } catch {
    return {};
  }
}
