import type { SigningAlgorithm } from "../../shared/algorithms.js";
import type { Decision, GrantInput, GrantStore } from "../core/types.js";
import type { TokenOptions } from "../verifier/settings.js";

/** An option wins over the variable that it stands for. */
export interface AccessControlOptions extends TokenOptions {
  /** `AUTH_TYPE` */
  authType?: "oauth" | "none";
  /** Whether an unset `AUTH_TYPE` means `none` and not an error. @default false */
  allowAnonymous?: boolean;
  /** `OAUTH_ISSUERS` */
  issuers?: string | readonly string[];
  /** `OAUTH_CLIENT_ID` */
  clientId?: string;
  /** `OAUTH_TENANT_CLAIM` */
  tenantClaim?: string;
  /** `OAUTH_GROUPS_CLAIM` */
  groupsClaim?: string;
  /** `ACL_SYSTEM_ADMIN_TENANT` */
  systemAdminTenant?: string;
  /** `ACL_SYSTEM_ADMIN_GROUP` */
  systemAdminGroup?: string;
  /** `OAUTH_ISSUER_TENANTS`, as its text or as the tenants of each issuer. */
  issuerTenants?: string | Readonly<Record<string, string | readonly string[]>>;
  /** `OAUTH_ALLOW_HTTP`. It allows an issuer on another machine by plain HTTP. @default false */
  allowHttp?: boolean;
  /** The signatures to accept, from the RS, PS, ES and EdDSA families. @default ["RS256"] */
  algorithms?: readonly SigningAlgorithm[];

  /** A folder, or a store from `createPostgresStore`. @default "acl-data" */
  store?: string | GrantStore;
  /** Stored as the store is created and never again, so one that is revoked stays revoked. */
  initialGrants?: readonly GrantInput[];
  /** The most grants that the store may hold. @default 250_000 */
  maxGrants?: number;

  /** Told of every allow and deny. What it throws is logged, and changes no decision. */
  onDecision?: (decision: Decision) => unknown;
}
