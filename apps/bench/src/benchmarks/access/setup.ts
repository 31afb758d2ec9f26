import { createLogger } from "@kc/log";
import { createAccessControl, type AccessControl, type AccessControlOptions, type GrantInput } from "@kc/oauth/server";
import { AUDIENCE } from "./issuer.js";

const logger = createLogger({ level: "ERROR" });

export const PRICES = { database: "analytics", table: "prices" };

/** One lets traders read `prices`. The rest are in the same tenant, and a tenth of them on the same database. */
export function createGrants(count: number): GrantInput[] {
  return Array.from({ length: count }, (_, index) => ({
    resource: "table",
    databaseName: index % 10 === 0 ? PRICES.database : `db-${index % 100}`,
    table: index === 0 ? PRICES.table : `table-${index}`,
    tenant: "quants",
    groups: [index === 0 ? "trader" : `group-${index % 1000}`],
    actions: ["read"],
  }));
}

export function openAccess(issuer: string, options: AccessControlOptions): Promise<AccessControl> {
  return createAccessControl({
    ...{ env: {}, logger, authType: "oauth", issuers: issuer, clientId: AUDIENCE },
    ...{ tenantClaim: "tenant", groupsClaim: "groups", systemAdminTenant: "manager", systemAdminGroup: "admin" },
    ...options,
  });
}

/** Every second caller is a trader. */
export function checkHalfAllowed(allowed: number, checks: number): void {
  if (allowed * 2 !== checks) throw new Error(`${allowed} of ${checks} checks were allowed, not half`);
}
