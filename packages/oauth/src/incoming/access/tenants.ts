import { unescape } from "node:querystring";
import { invalidOption } from "../../shared/options.js";
import { printable } from "../core/refusals.js";
import { splitList } from "../verifier/settings.js";
import type { AccessControlOptions } from "./options.js";

/** The tenants that each issuer's tokens may claim. An issuer that is absent may claim any. */
export type TenantLimits = ReadonlyMap<string, ReadonlySet<string>>;

type IssuerTenants = AccessControlOptions["issuerTenants"];

export function readTenantLimits(issuers: readonly string[], issuerTenants: IssuerTenants = ""): TenantLimits {
  const limits = new Map<string, Set<string>>();
  if (typeof issuerTenants === "string" && issuerTenants.trim() === "*") return limits;

  const pairs = readPairs(issuerTenants);
  const stranger = pairs.find(([issuer]) => !issuers.includes(issuer));
  if (stranger) {
    const problem = `OAUTH_ISSUER_TENANTS names ${printable(stranger[0])}, which is not in OAUTH_ISSUERS.`;
    throw invalidOption(`${problem} Spell it the same in both, trailing slash included.`);
  }
  for (const url of issuers) {
    const named = pairs.filter(([issuer]) => issuer === url).map(([, tenant]) => tenant);
    if (named.includes("*") || (named.length === 0 && issuers.length === 1)) continue;
    limits.set(url, new Set(named.length > 0 ? named : pathSegments(url)));
  }
  return limits;
}

function readPairs(issuerTenants: NonNullable<IssuerTenants>): (readonly [issuer: string, tenant: string])[] {
  if (typeof issuerTenants === "string") {
    return splitList(issuerTenants).map((pair) => {
      const [issuer = "", ...tenant] = pair.split("=");
      return checkPair(issuer, tenant.join("="));
    });
  }
  return Object.entries(issuerTenants).flatMap(([issuer, tenants]) =>
    (tenants?.length > 0 ? [tenants].flat() : [""]).map((tenant) => checkPair(issuer, tenant)),
  );
}

function checkPair(issuer: string, tenant: unknown): [string, string] {
  if (typeof tenant === "string" && tenant.trim() !== "") return [issuer.trim(), tenant.trim()];
  const remedy = "Give issuer=tenant pairs with commas between them, or *.";
  throw invalidOption(`OAUTH_ISSUER_TENANTS gives no tenant for ${printable(issuer)}. ${remedy}`);
}

function pathSegments(issuer: string): string[] {
  return new URL(issuer).pathname
    .split("/")
    .filter(Boolean)
    .map((segment) => unescape(segment));
}
