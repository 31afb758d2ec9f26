import { parseRecord } from "../../shared/json.js";
import { expiredToken, invalidField, missingField, printable, rejection } from "../core/refusals.js";
import type { VerifiedToken } from "../core/types.js";
import type { Trust } from "./settings.js";

const MAX_TOKEN_LENGTH = 65_536;
const LATEST_DATE_MS = 8.64e15;
/** Where each provider names the calling application, whose own token may have no `sub`. */
const APPLICATION_CLAIMS = ["client_id", "azp", "appid", "cid"];
/** A token with one of these is a user's, and many users share an application. */
const USER_CLAIMS =
  "uid user_id username user_name preferred_username upn unique_name email name sid session_state auth_time".split(" ");
/** The kinds of token that grant no access. */
const OTHER_KIND = /^(id|refresh|offline|logout|dpop|pop|serialized-id)([_-]?token)?$/i;

export type Claims = Record<string, unknown>;

/** What a token says of itself. None of it is to be believed until the signature has been checked. */
export function decodeToken(token: string): { header: Claims; claims: Claims } {
  if (token.length > MAX_TOKEN_LENGTH) throw rejection(`Token is longer than ${MAX_TOKEN_LENGTH} characters`);
  const parts = token.split(".", 4);
  const [header, claims] = parts.length === 3 ? [decodeHeader(parts[0]!), decodePart(parts[1]!)] : [];
  if (!header || !claims) {
    const hint = "It is cut short, encrypted or opaque. Auth0 issues opaque tokens unless the client names an audience";
    throw rejection("Token is not a JSON Web Token", hint);
  }
  return { header, claims };
}

/** Nearly every token has the header of the one before. */
let lastHeader: { text: string; value: Claims | undefined } | undefined;
function decodeHeader(text: string): Claims | undefined {
  if (lastHeader?.text !== text) lastHeader = { text, value: decodePart(text) };
  return lastHeader.value;
}

function decodePart(part: string): Claims | undefined {
  return parseRecord(Buffer.from(part, "base64url").toString());
}

/** Refuses a token outside its lifetime, and gives its expiry in epoch milliseconds. */
export function checkLifetime(claims: Claims, tolerance: number): number {
  const now = Date.now();
  const expiry = readTime(claims, "exp");
  if (expiry === undefined) throw missingField("exp", "A token that never expires is not accepted");
  if (now >= expiry + tolerance) throw expiredToken(new Date(expiry));
  const start = readTime(claims, "nbf");
  if (start !== undefined && now < start - tolerance) {
    const hint = `It is valid from ${new Date(start).toISOString()}. Check both clocks, or set clockTolerance`;
    throw rejection("Token is not yet valid", hint);
  }
  return expiry;
}

function readTime(claims: Claims, name: "exp" | "nbf"): number | undefined {
  const seconds = claims[name];
  if (seconds === undefined) return undefined;
  if (typeof seconds !== "number") throw invalidField(name, "a number of seconds");
  return Math.max(0, Math.min(seconds * 1000, LATEST_DATE_MS));
}

export function checkAudience({ aud }: Claims, { audiences, names }: Trust): void {
  const named: unknown[] = Array.isArray(aud) ? aud : [aud];
  if (audiences.some((audience) => named.includes(audience))) return;
  throw rejection(
    "Invalid aud in token",
    `aud is ${printable(aud)}, and ${names.audience} is ${audiences.join(" or ")}`,
  );
}

/** An issuer signs other tokens with the same keys and audience. Each is refused if it shows what it is. */
export function checkKind(header: Claims, claims: Claims): void {
  const refusal = (hint: string) => rejection("Token is not a bearer access token", hint);
  const type = typeof header.typ === "string" ? header.typ.toLowerCase().replace("application/", "") : "";
  if (type !== "at+jwt" && (type.includes("+") || OTHER_KIND.test(type)))
    throw refusal(`Its typ is ${printable(type)}`);
  // This is where Keycloak, Cognito, ForgeRock and others state the kind.
  for (const kind of [claims.typ, claims.token_use, claims.token_type, claims.tokenName]) {
    if (isName(kind) && OTHER_KIND.test(kind)) throw refusal(`It says that its kind is ${kind}`);
  }
  if (claims.cnf !== undefined)
    throw refusal("It has cnf, so it is good only with proof of a key, which is not checked");
  if (claims.events !== undefined) throw refusal("It has events, as a logout token does");
  if (type === "at+jwt" || claims.typ === "Bearer" || claims.token_use === "access") return;
  // Some providers copy the nonce into the access token, but an ID token has no scopes.
  const nonce = (claims.scope ?? claims.scp) === undefined ? claims.nonce : undefined;
  if ((nonce ?? claims.at_hash ?? claims.c_hash ?? claims.s_hash) !== undefined) {
    throw refusal(
      "It has a nonce, at_hash, c_hash or s_hash, as an ID token does. The client must send its access token",
    );
  }
}

/** What every valid token says of its caller. */
export type Identity = Omit<VerifiedToken, "scopes">;

export function toIdentity(claims: Claims, subject: string, expiry: number): Identity {
  return { issuer: claims.iss as string, subject, expiresAt: new Date(expiry), claims: deepFreeze(claims) };
}

export function toVerifiedToken({ issuer, subject, expiresAt, claims }: Identity): VerifiedToken {
  const scopes = Object.freeze(readScopes(claims.scope ?? claims.scp));
  return Object.freeze({ issuer, subject, scopes, expiresAt, claims });
}

/** A user must never pass for the application, so only the application's own token is named by its id. */
export function readSubject(claims: Claims): string | undefined {
  const { sub } = claims;
  if (isName(sub)) return sub;
  if (typeof sub === "number" && Number.isSafeInteger(sub)) return String(sub);
  if ((sub ?? "") !== "" || USER_CLAIMS.some((name) => claims[name] != null)) return undefined;
  return APPLICATION_CLAIMS.map((name) => claims[name]).find(isName);
}

/** Providers give scopes as one text with spaces, or as a list. */
function readScopes(value: unknown): string[] {
  if (typeof value === "string") return value.split(" ").filter(isName);
  return Array.isArray(value) ? value.filter(isName) : [];
}

export function isName(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

function deepFreeze<Value extends object>(value: Value): Value {
  for (const inner of Object.values(value)) if (typeof inner === "object" && inner !== null) deepFreeze(inner);
  return Object.freeze(value);
}
