import { rule, type Rules } from "@kc/internal";
import { checkOptions, invalidOption } from "../../shared/options.js";
import { printable } from "../core/refusals.js";
import { readIssuers, readTokenSettings, TOKEN_RULES, type Trust } from "../verifier/settings.js";
import type { AccessControlOptions } from "./options.js";
import { readTenantLimits, type TenantLimits } from "./tenants.js";

const VARIABLES = {
  issuers: "OAUTH_ISSUERS",
  clientId: "OAUTH_CLIENT_ID",
  tenantClaim: "OAUTH_TENANT_CLAIM",
  groupsClaim: "OAUTH_GROUPS_CLAIM",
  systemAdminTenant: "ACL_SYSTEM_ADMIN_TENANT",
  systemAdminGroup: "ACL_SYSTEM_ADMIN_GROUP",
} as const;

const RULES: Rules<AccessControlOptions> = {
  authType: rule.string,
  allowAnonymous: rule.boolean,
  issuers: rule.either(rule.string, rule.listOf(rule.string, "a list of strings")),
  clientId: rule.string,
  tenantClaim: rule.string,
  groupsClaim: rule.string,
  systemAdminTenant: rule.string,
  systemAdminGroup: rule.string,
  issuerTenants: rule.either(rule.string, rule.object),
  // The grant manager checks these two, and a bad grant has an error code of its own.
  store: rule.anything,
  initialGrants: rule.anything,
  maxGrants: rule.integer(1),
  onDecision: rule.func,
  ...TOKEN_RULES,
};

type Name = keyof typeof VARIABLES;
type Env = Record<string, string | undefined>;

export interface OAuthSettings extends Record<Exclude<Name, "issuers" | "clientId">, string> {
  trust: Trust;
  tenantLimits: TenantLimits;
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(given: AccessControlOptions) {
  const options = checkOptions("createAccessControl", given, RULES);
  const { env = process.env, store, initialGrants = [], maxGrants = 250_000, onDecision } = options;
  const allowHttp = options.allowHttp ?? variable(env, "OAUTH_ALLOW_HTTP").trim().toLowerCase() === "true";
  return {
    /** Undefined when access control is off. */
    oauth: isOn(options, env) ? readOAuth(options, env, allowHttp) : undefined,
    store,
    initialGrants,
    maxGrants,
    onDecision,
    ...readTokenSettings(options),
    allowHttp,
  };
}

function variable(env: Env, name: string): string {
  return checkOptions.value(name, env[name] ?? "", rule.string);
}

function isOn(options: AccessControlOptions, env: Env): boolean {
  const written = options.authType ?? variable(env, "AUTH_TYPE");
  const type = written.trim().toLowerCase();
  if (type === "oauth") return true;
  if (type === "none" || (type === "" && options.allowAnonymous)) return false;
  const state = type === "" ? "not set" : printable(written);
  throw invalidOption(`AUTH_TYPE is ${state}. Set it to oauth, or to none to let everyone do everything.`);
}

function readOAuth(options: AccessControlOptions, env: Env, allowHttp: boolean): OAuthSettings {
  const text = (name: Exclude<Name, "issuers">) => (options[name] ?? variable(env, VARIABLES[name])).trim();
  const values = {
    issuers: readIssuers(options.issuers ?? variable(env, VARIABLES.issuers), VARIABLES.issuers, allowHttp),
    clientId: text("clientId"),
    tenantClaim: text("tenantClaim"),
    groupsClaim: text("groupsClaim"),
    systemAdminTenant: text("systemAdminTenant"),
    systemAdminGroup: text("systemAdminGroup"),
  };
  const missing = (Object.keys(VARIABLES) as Name[]).filter((name) => values[name].length === 0);
  if (missing.length > 0) {
    const names = missing.map((name) => `${VARIABLES[name]} (option ${name})`).join(", ");
    const lacksAdmin = missing.some((name) => name.startsWith("systemAdmin"));
    const known = lacksAdmin ? ": need ACL_SYSTEM_TENANT_GROUP env variable value" : ".";
    throw invalidOption(`AUTH_TYPE is oauth, so set ${names}${known}`);
  }
  const { issuers, clientId, ...rest } = values;
  const trust: Trust = {
    issuers,
    audiences: [clientId],
    algorithms: [...(options.algorithms ?? (["RS256"] as const))],
    names: { issuers: VARIABLES.issuers, audience: VARIABLES.clientId },
  };
  return { ...rest, trust, tenantLimits: readTenantLimits(issuers, options.issuerTenants ?? env.OAUTH_ISSUER_TENANTS) };
}
