import { formatMessage } from "@kc/log";
import { onTestFinished } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { createAccessControl } from "../../server.js";

export const env = {
  AUTH_TYPE: "oauth",
  OAUTH_ISSUERS: "http://127.0.0.1:1/realms/quants",
  OAUTH_CLIENT_ID: "kc-api",
  OAUTH_TENANT_CLAIM: "tenant",
  OAUTH_GROUPS_CLAIM: "groups",
  ACL_SYSTEM_ADMIN_TENANT: "manager",
  ACL_SYSTEM_ADMIN_GROUP: "admin",
};

export const analytics = { database: "analytics" };
export const trader = { subject: "t", tenant: "quants", groups: ["trader"] };

export function grant(changes = {}) {
  const on = { resource: "database", databaseName: "analytics" };
  return { ...on, tenant: "quants", groups: ["trader"], actions: ["read"], ...changes };
}

/** An access control that closes with the test. `logged` has its log lines from INFO up. */
export async function open(options = {}) {
  const logged = [];
  const levels = ["info", "warn", "error", "fatal"];
  const methods = levels.map((level) => [level, (...args) => logged.push(`${level} ${formatMessage(...args)}`)]);
  const logger = { trace() {}, debug() {}, ...Object.fromEntries(methods), isLoggingAt: () => true };
  const store = "store" in options ? options.store : tempDir();
  const access = await createAccessControl({ logger, ...options, store, env: { ...env, ...options.env } });
  onTestFinished(access.close);
  return { ...access, logged };
}
