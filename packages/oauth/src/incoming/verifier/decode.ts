import { parseRecord } from "../../shared/json.js";
import { rejection } from "../core/rejection.js";

const MAX_TOKEN_LENGTH = 65_536;

export type Claims = Record<string, unknown>;

/** What a token says of itself. None of it is to be believed until the signature has been checked. */
export function decodeToken(token: string): { header: Claims; claims: Claims } {
  if (token.length > MAX_TOKEN_LENGTH) throw rejection(`Token is longer than ${MAX_TOKEN_LENGTH} characters`);
  const parts = token.split(".", 4);
  const [header, claims] = parts.length === 3 ? [decodePart(parts[0]!), decodePart(parts[1]!)] : [];
  if (header && claims) return { header, claims };
  const hint = "It is cut short, encrypted or opaque. Auth0 issues opaque tokens unless the client names an audience";
  throw rejection("Token is not a JSON Web Token", hint);
}

function decodePart(part: string): Claims | undefined {
  return parseRecord(Buffer.from(part, "base64url").toString());
}
