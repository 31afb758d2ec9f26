/** Each is in the one group that has its name. */
export const ACCOUNTS = [
  { tenant: "quants", name: "viewer", summary: "May read the database" },
  { tenant: "quants", name: "trader", summary: "May read and write" },
  { tenant: "risk", name: "viewer", summary: "May read the database" },
  { tenant: "risk", name: "trader", summary: "Has no grant" },
  { tenant: "manager", name: "admin", summary: "The system administrator" },
];

export const TENANTS = [...new Set(ACCOUNTS.map(({ tenant }) => tenant))];

/** The public client of the console and of scripts, and the audience of every token. */
export const CLIENT_ID = "kc-demo";

/** The confidential client that the service probes itself as. */
export const PROBE = { clientId: "kc-probe", tenant: "quants", groups: ["viewer"] };

export const issuerPath = (tenant: string) => `/oidc/${tenant}`;

export function sampleGrants(databaseName: string) {
  const grant = (tenant: string, group: string, ...actions: ("read" | "write")[]) => ({
    resource: "database" as const,
    databaseName,
    tenant,
    groups: [group],
    actions,
  });
  return [
    grant("quants", "trader", "read", "write"),
    grant("quants", "viewer", "read"),
    grant("risk", "viewer", "read"),
  ];
}
