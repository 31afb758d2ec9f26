import { printable } from "../core/printable.js";
import { invalidField, missingField, rejection } from "../core/rejection.js";
import type { VerifiedToken } from "../core/types.js";
import type { Claims } from "./decode.js";
import type { Trust } from "./settings.js";

const LATEST_DATE_MS = 8.64e15;
/** Where each provider names the calling application, whose own token may have no `sub`. */
const APPLICATION_CLAIMS = ["client_id", "azp", "appid", "cid"];

/** Refuses a token outside its lifetime, and gives its expiry in epoch milliseconds. */
export function checkLifetime(claims: Claims, tolerance: number): number {
  const now = Date.now();
  const expiry = readTime(claims, "exp");
  if (expiry === undefined) throw missingField("exp", "A token that never expires is not accepted");
  if (now >= expiry + tolerance) {
    throw rejection("Token has expired", `It expired at ${new Date(expiry).toISOString()}`, "TokenExpiredException");
  }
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

export function toVerifiedToken(claims: Claims, expiry: number): VerifiedToken {
  return Object.freeze({
    subject: readSubject(claims) ?? "unknown",
    scopes: Object.freeze(readScopes(claims.scope ?? claims.scp)),
    expiresAt: new Date(expiry),
    claims: deepFreeze(claims),
  });
}

/** A user must never pass for the application, so a `sub` that cannot be read does not give way to its id. */
function readSubject(claims: Claims): string | undefined {
  const { sub } = claims;
  if (isName(sub)) return sub;
  if (typeof sub === "number" && Number.isSafeInteger(sub)) return String(sub);
  return sub == null || sub === "" ? APPLICATION_CLAIMS.map((name) => claims[name]).find(isName) : undefined;
}

/** Providers give scopes as one text with spaces, or as a list. */
function readScopes(value: unknown): string[] {
  if (typeof value === "string") return value.split(" ").filter(isName);
  return Array.isArray(value) ? value.filter(isName) : [];
}

export function isName(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
