import { isRecord } from "../../input/fields.js";
import { printable } from "../checks.js";
import type { TrustedIssuer } from "../issuers.js";
import type { OAuthSettings } from "../settings.js";
import type { Principal } from "../types.js";
import type { Claims } from "./decode.js";
import { invalidField, missingField, rejection } from "./rejection.js";

const latestDateMs = 8.64e15;
/** Where each provider names the caller. A token for an application may have no `sub`. */
const subjectClaims = ["sub", "client_id", "azp", "appid", "cid"];

export function isSystemAdmin({ tenant, groups }: Pick<Principal, "tenant" | "groups">, settings: OAuthSettings) {
  return tenant === settings.systemAdminTenant && groups.includes(settings.systemAdminGroup);
}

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
  return Math.max(0, Math.min(seconds * 1000, latestDateMs));
}

export function toPrincipal(claims: Claims, expiry: number, issuer: TrustedIssuer, settings: OAuthSettings): Principal {
  const { aud } = claims;
  if (aud !== settings.clientId && !(Array.isArray(aud) && aud.includes(settings.clientId))) {
    throw rejection("Invalid aud in token", `aud is ${printable(aud)}, and OAUTH_CLIENT_ID is ${settings.clientId}`);
  }
  const tenant = readTenant(claims, settings.tenantClaim);
  if (issuer.tenants !== "any" && !issuer.tenants.has(tenant)) {
    const hint = `If ${issuer.url} speaks for this tenant, add the pair to that variable`;
    throw rejection(`Tenant ${printable(tenant)} is not allowed for this issuer: see OAUTH_ISSUER_TENANTS`, hint);
  }
  const groups = Object.freeze(readGroups(claims, settings.groupsClaim));
  return Object.freeze({
    subject: subjectClaims.map((name) => claims[name]).find(isName) ?? "unknown",
    tenant,
    groups,
    isSystemAdmin: isSystemAdmin({ tenant, groups }, settings),
    expiresAt: new Date(expiry),
    claims: deepFreeze(claims),
  });
}

function readTenant(claims: Claims, name: string): string {
  const value = findClaim(claims, name);
  // A mapper that allows several values gives a list even for one.
  const tenant: unknown = Array.isArray(value) && value.length <= 1 ? value[0] : value;
  if (isName(tenant)) return tenant;
  if (Number.isSafeInteger(tenant)) return String(tenant);
  throw tenant == null || tenant === "" ? missingField(name, listClaims(claims)) : invalidField(name, "one name");
}

function readGroups(claims: Claims, name: string): string[] {
  const value = findClaim(claims, name);
  if (value == null) throw missingField(name, explainOverage(claims, name) ?? listClaims(claims));
  const items: unknown[] = Array.isArray(value) ? value : [value];
  if (!items.every((item) => typeof item === "string")) throw invalidField(name, "a name or a list of names");
  const groups = items.filter(isName);
  if (groups.length === 0) throw rejection("groups can not be empty in token", `${name} lists no group`);
  return groups;
}

/** The whole name is tried first, since Auth0's are URLs. A step of a path may have dots in it too. */
function findClaim(holder: unknown, name: string): unknown {
  if (!isRecord(holder)) return undefined;
  if (Object.hasOwn(holder, name)) return holder[name];
  for (let dot = name.indexOf("."); dot !== -1; dot = name.indexOf(".", dot + 1)) {
    const step = name.slice(0, dot);
    const value = Object.hasOwn(holder, step) ? findClaim(holder[step], name.slice(dot + 1)) : undefined;
    if (value !== undefined) return value;
  }
  return undefined;
}

function explainOverage(claims: Claims, name: string): string | undefined {
  if (findClaim(claims._claim_names, name) === undefined && !claims.hasgroups) return undefined;
  return (
    "Entra group overage: the user is in too many groups for a token to list. " +
    "Emit only the groups assigned to the application, or use app roles with OAUTH_GROUPS_CLAIM=roles"
  );
}

function listClaims(claims: Claims): string {
  return `The token has ${printable(Object.keys(claims).join(", "))}`;
}

function isName(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
