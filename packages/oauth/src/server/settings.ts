import { log } from "@kc/log";
import { checkNoOthers, checkWholeNumber, invalidOption, printable } from "./checks.js";
import { readIssuers, splitList, type TrustedIssuer } from "./issuers.js";
import type { AccessControlOptions } from "./options.js";

const variables = {
  issuers: "OAUTH_ISSUERS",
  clientId: "OAUTH_CLIENT_ID",
  tenantClaim: "OAUTH_TENANT_CLAIM",
  groupsClaim: "OAUTH_GROUPS_CLAIM",
  systemAdminTenant: "ACL_SYSTEM_ADMIN_TENANT",
  systemAdminGroup: "ACL_SYSTEM_ADMIN_GROUP",
} as const;

type Name = keyof typeof variables;
type Env = Record<string, string | undefined>;

export interface OAuthSettings extends Record<Exclude<Name, "issuers">, string> {
  issuers: TrustedIssuer[];
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(options: AccessControlOptions) {
  const {
    env = process.env,
    authType = env.AUTH_TYPE,
    allowAnonymous,
    issuerTenants = env.OAUTH_ISSUER_TENANTS,
    store,
    initialGrants = [],
    maxGrants = 250_000,
    clockTolerance = 0,
    maxCachedTokens = 20_000,
    tls,
    proxy,
    onDecision,
    logger = log,
    ...rest
  } = options;
  checkNoOthers("createAccessControl", Object.fromEntries(Object.entries(rest).filter(([key]) => !(key in variables))));
  if (onDecision !== undefined && typeof onDecision !== "function")
    throw invalidOption("onDecision must be a function.");
  return {
    /** Undefined when access control is off. */
    oauth: isOn(authType, allowAnonymous === true) ? readOAuth(rest, issuerTenants, env) : undefined,
    store,
    initialGrants,
    maxGrants: checkWholeNumber("maxGrants", maxGrants, 1),
    clockTolerance: checkWholeNumber("clockTolerance", clockTolerance, 0),
    maxCachedTokens: checkWholeNumber("maxCachedTokens", maxCachedTokens, 0),
    http: { env, tls, proxy, logger },
    onDecision,
    logger,
  };
}

function isOn(authType: unknown, allowAnonymous: boolean): boolean {
  const type = readText("authType", authType).toLowerCase();
  if (type === "oauth") return true;
  if (type === "none" || (type === "" && allowAnonymous)) return false;
  const state = type === "" ? "not set" : printable(authType);
  throw invalidOption(`AUTH_TYPE is ${state}. Set it to oauth, or to none to let everyone do everything.`);
}

function readOAuth(
  options: Pick<AccessControlOptions, Name>,
  issuerTenants: AccessControlOptions["issuerTenants"],
  env: Env,
): OAuthSettings {
  const text = (name: Exclude<Name, "issuers">) => readText(name, options[name] ?? env[variables[name]]);
  const values = {
    issuers: [options.issuers ?? env.OAUTH_ISSUERS].flat().flatMap((item) => splitList(readText("issuers", item))),
    clientId: text("clientId"),
    tenantClaim: text("tenantClaim"),
    groupsClaim: text("groupsClaim"),
    systemAdminTenant: text("systemAdminTenant"),
    systemAdminGroup: text("systemAdminGroup"),
  };
  const missing = (Object.keys(variables) as Name[]).filter((name) => values[name].length === 0);
  if (missing.length > 0) {
    const names = missing.map((name) => `${variables[name]} (option ${name})`).join(", ");
    const lacksAdmin = missing.some((name) => name.startsWith("systemAdmin"));
    const known = lacksAdmin ? ": need ACL_SYSTEM_TENANT_GROUP env variable value" : ".";
    throw invalidOption(`AUTH_TYPE is oauth, so set ${names}${known}`);
  }
  return { ...values, issuers: readIssuers(values.issuers, issuerTenants) };
}

function readText(name: string, value: unknown = ""): string {
  if (typeof value !== "string") throw invalidOption(`${name} is ${printable(value)}. Give it as text.`);
  return value.trim();
}
