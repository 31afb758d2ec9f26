import { randomUUID } from "node:crypto";
import type { Handler } from "@kc/websrv";
import type { Identity, Place } from "./types.js";
import { ACCOUNTS, CLIENT_ID, issuerPath, PROBE, sampleGrants, TENANTS } from "./accounts.js";
import { loadSigningKey } from "./key.js";

/** A real OpenID provider on the demo's own port, with an issuer for each tenant. */
export async function sampleIdentity({ url, tls, flags }: Place): Promise<Identity> {
  const key = await loadSigningKey(flags.state);
  const probeSecret = randomUUID();
  const tokenUrl = (tenant: string) => `${url}${issuerPath(tenant)}/token`;

  /** oidc-provider is slow to load, so the start does not wait for it. */
  function issuerOf(tenant: string): Handler {
    let issuer: Promise<Handler> | undefined;
    return async (req, res, next) => {
      issuer ??= import("./issuer.js").then(({ createIssuer }) => createIssuer({ url, tenant, key, probeSecret }));
      return (await issuer)(req, res, next);
    };
  }

  return {
    kind: "sample",
    accessOptions: {
      env: {},
      authType: "oauth",
      issuers: TENANTS.map((tenant) => url + issuerPath(tenant)),
      clientId: CLIENT_ID,
      tenantClaim: "tenant",
      groupsClaim: "groups",
      systemAdminTenant: "manager",
      systemAdminGroup: "admin",
      initialGrants: sampleGrants(flags.database),
      tls,
    },
    // Paths, not URLs, so that the console stays on the host name by which it was opened.
    signIn: {
      clientId: CLIENT_ID,
      scope: "openid",
      parameters: [],
      choices: ACCOUNTS.map((account) => ({ issuer: issuerPath(account.tenant), account })),
    },
    mounts: TENANTS.map((tenant) => [issuerPath(tenant), issuerOf(tenant)]),
    registerProbe: (credentials) =>
      credentials.register("oauth2", url, "", {
        grant_type: "client_credentials",
        token_uri: tokenUrl(PROBE.tenant),
        client_id: PROBE.clientId,
        client_secret: probeSecret,
      }),
    curlOptions: (curl) => {
      const form = `grant_type=password&client_id=${CLIENT_ID}&username=viewer`;
      return `--oauth2-bearer "$(${curl} '${tokenUrl("quants")}' -d '${form}' | cut -d'"' -f4)"`;
    },
  };
}
