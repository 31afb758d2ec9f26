import { unescape } from "node:querystring";
import { isLoopback } from "../credentials/domain.js";
import { invalidOption, printable } from "./checks.js";
import type { AccessControlOptions } from "./options.js";

export interface TrustedIssuer {
  url: string;
  /** The tenants that its tokens may claim. */
  tenants: ReadonlySet<string> | "any";
}

type IssuerTenants = AccessControlOptions["issuerTenants"];

export function splitList(text: string): string[] {
  return text
    .split(/[,\n]/)
    .map((item) => item.trim())
    .filter(Boolean);
}

export function readIssuers(listed: string[], issuerTenants: IssuerTenants = ""): TrustedIssuer[] {
  const urls = [...new Set(listed)];
  urls.forEach(checkIssuer);
  if (typeof issuerTenants === "string" && issuerTenants.trim() === "*") {
    return urls.map((url) => ({ url, tenants: "any" }));
  }

  const pairs = readPairs(issuerTenants);
  const stranger = pairs.find(([issuer]) => !urls.includes(issuer));
  if (stranger) {
    const problem = `OAUTH_ISSUER_TENANTS names ${printable(stranger[0])}, which is not in OAUTH_ISSUERS.`;
    throw invalidOption(`${problem} Spell it the same in both, trailing slash included.`);
  }
  return urls.map((url) => {
    const named = pairs.filter(([issuer]) => issuer === url).map(([, tenant]) => tenant);
    if (named.includes("*") || (named.length === 0 && urls.length === 1)) return { url, tenants: "any" };
    return { url, tenants: new Set(named.length > 0 ? named : pathSegments(url)) };
  });
}

function checkIssuer(issuer: string): void {
  const url = /^https?:\/\/[^\s?#]+$/i.test(issuer) && URL.canParse(issuer) ? new URL(issuer) : undefined;
  if (url && !url.username && !url.password) return;
  const shown = printable(issuer.replace(/\/\/.*@/, "//***@"));
  const remedy = "Give URLs such as https://id.example.com/realms/desk, with commas between them";
  throw invalidOption(`OAUTH_ISSUERS has ${shown}. ${remedy} and no quotes, password or query.`);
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

/** Whether an issuer's keys would cross a network unprotected. */
export function isExposed(issuer: string): boolean {
  const { protocol, hostname } = new URL(issuer);
  return protocol === "http:" && !isLoopback(hostname);
}
