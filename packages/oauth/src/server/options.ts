import type { TlsOptions } from "@kc/http-client";
import type { Logger } from "@kc/log";
import type { Decision, GrantInput, GrantStore } from "./types.js";

/** An option wins over the variable that it stands for. */
export interface AccessControlOptions {
  /** Where the variables, and the proxy settings, are read. @default process.env */
  env?: Record<string, string | undefined>;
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

  /** A folder, or a store from `createPostgresStore`. @default "acl-data" */
  store?: string | GrantStore;
  /** Stored as the store is created and never again, so one that is revoked stays revoked. */
  initialGrants?: readonly GrantInput[];
  /** The most grants that the store may hold. @default 250_000 */
  maxGrants?: number;

  /** Milliseconds by which an issuer's clock may differ from this one, for `exp` and `nbf`. @default 0 */
  clockTolerance?: number;
  /** How many verified tokens are remembered at most. 0 checks each signature every time. @default 20_000 */
  maxCachedTokens?: number;
  /** For requests to issuers, such as a private `ca`. */
  tls?: TlsOptions;
  /** For requests to issuers: a proxy's URL, or `false` to go direct. @default from `env` */
  proxy?: string | URL | false;

  /** Told of every allow and deny. What it throws is logged, and changes no decision. */
  onDecision?: (decision: Decision) => unknown;
  /** @default the process-wide `log` */
  logger?: Logger;
}
