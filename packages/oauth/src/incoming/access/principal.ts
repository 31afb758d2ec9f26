import { isRecord, nodeCrypto } from "@kc/internal";
import { invalidField, missingField, printable, rejection } from "../core/refusals.js";
import type { Principal } from "../core/types.js";
import { isName, type Claims, type Identity } from "../verifier/claims.js";
import type { OAuthSettings } from "./settings.js";

export function isSystemAdmin({ tenant, groups }: Pick<Principal, "tenant" | "groups">, settings: OAuthSettings) {
  return tenant === settings.systemAdminTenant && groups.includes(settings.systemAdminGroup);
}

/** Reads the tenant and the groups of a token that has passed every other check. */
export function toPrincipal({ issuer, subject, expiresAt, claims }: Identity, settings: OAuthSettings): Principal {
  const tenant = readTenant(claims, settings.tenantClaim);
  if (settings.tenantLimits.get(issuer)?.has(tenant) === false) {
    const hint = `If ${issuer} speaks for this tenant, add the pair to that variable`;
    throw rejection(`Tenant ${printable(tenant)} is not allowed for this issuer: see OAUTH_ISSUER_TENANTS`, hint);
  }
  const groups = Object.freeze(readGroups(claims, settings.groupsClaim));
  const isAdmin = isSystemAdmin({ tenant, groups }, settings);
  return Object.freeze({ issuer, subject, tenant, groups, isSystemAdmin: isAdmin, expiresAt, claims });
}

/** KDB.AI asks for no subject, so such a token passes. Its name is its own, so that no two users share one. */
export function nameByHash(token: string): string {
  return `token:${nodeCrypto().createHash("sha256").update(token).digest("base64url")}`;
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
