import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { failure } from "#test-support/http.js";
import { tempDir } from "#test-support/temp.js";
import { createAccessControl } from "../../server.js";
import { startIssuer } from "../testing/issuer.js";
import { analytics, env, grant, open } from "../testing/setup.js";

test.each(Object.keys(env).flatMap((name) => [undefined, " "].map((value) => [name, value])))(
  "%s as %j stops the start and is named",
  async (name, value) => {
    const { code, message } = await failure(open({ env: { [name]: value } }));
    expect(code).toBe("InvalidOptionException");
    expect(message).toContain(name);
    expect(message.includes("need ACL_SYSTEM_TENANT_GROUP env variable value")).toBe(name.startsWith("ACL_"));
  },
);

test("every missing variable is named at once", async () => {
  const { message } = await failure(createAccessControl({ env: { AUTH_TYPE: "oauth" } }));
  for (const name of Object.keys(env)) expect(message).toContain(name);
});

test.each([
  [{ env: { AUTH_TYPE: "oath" }, allowAnonymous: true }, "AUTH_TYPE is oath"],
  [{ env: { AUTH_TYPE: "" }, allowAnonymous: "false" }, "allowAnonymous must be true or false"],
  [{ issuers: "id.example.com" }, "OAUTH_ISSUERS has id.example.com"],
  [{ issuers: '"https://id.example.com"' }, "no quotes"],
  [{ issuers: "https://a.example.com https://b.example.com" }, "commas between"],
  [{ issuers: "https://user:secret@id.example.com" }, "has https://***@id.example.com."],
  [{ issuerTenants: "quants" }, "gives no tenant for quants"],
  [{ issuerTenants: { [env.OAUTH_ISSUERS]: [] } }, "gives no tenant"],
  [{ issuerTenants: `${env.OAUTH_ISSUERS}/=quants` }, "not in OAUTH_ISSUERS"],
  [{ clientId: 7 }, "clientId must be a string, not 7"],
  [{ clockTolerance: -1 }, "clockTolerance must be a number of milliseconds"],
  [{ clockTolerance: 30 }, "clockTolerance must be a number of milliseconds"],
  [{ clockTolerance: 999 }, "(30 seconds is 30000), not 999"],
  [{ issuers: "http://keycloak.test/a" }, "set OAUTH_ALLOW_HTTP or allowHttp to true"],
  [{ issuers: "HTTP://localhost.test" }, "plain HTTP"],
  [{ issuers: "https://id.test,http://127.0.0.1.test" }, "plain HTTP"],
  [{ maxGrants: NaN }, "maxGrants must be a whole number, 1 or more, not NaN"],
  [{ onDecision: true }, "onDecision"],
  [{ store: {} }, "store must be"],
  [{ store: "" }, "store must be"],
  [{ audience: "x" }, "no option audience"],
  [{ proxy: 8080 }, "proxy"],
])("%j is refused", async (options, text) => {
  await expect(open(options)).rejects.toMatchObject({
    code: "InvalidOptionException",
    message: expect.stringContaining(text),
  });
});

test("stray spaces, commas and line ends in variables change nothing", async () => {
  const issuer = await startIssuer();
  const untidy = Object.fromEntries(Object.entries(env).map(([name, value]) => [name, `\ufeff ${value}\r`]));
  const access = await open({ env: { ...untidy, OAUTH_ISSUERS: `${issuer.url}, ${issuer.origin}/realms/manager,` } });
  const admin = { iss: `${issuer.origin}/realms/manager`, tenant: "manager", groups: ["admin"] };
  expect((await access.verify(issuer.token())).isSystemAdmin).toBe(false);
  expect((await access.verify(issuer.token(admin))).isSystemAdmin).toBe(true);
});

test("options win over variables", async () => {
  const issuer = await startIssuer();
  const access = await open({
    env: { AUTH_TYPE: "none" },
    ...{ authType: "oauth", issuers: [issuer.url], clientId: "other", tenantClaim: "org", groupsClaim: "roles" },
    ...{ systemAdminTenant: "o", systemAdminGroup: "r" },
  });
  const principal = await access.verify(issuer.token({ aud: "other", org: "o", roles: ["r"] }));
  expect(principal).toMatchObject({ tenant: "o", groups: ["r"], isSystemAdmin: true });
});

test.each([{ env: { AUTH_TYPE: "none" } }, { env: { AUTH_TYPE: undefined }, allowAnonymous: true }])(
  "%j lets everyone in, with a warning",
  async (options) => {
    const access = await open(options);
    const principal = await access.authenticate({ transport: "http", headers: {} });
    expect(principal.subject).toBe("anonymous");
    expect([access.can(principal, "delete", analytics), access.requireAdmin(principal)]).toEqual([true, true]);
    expect(access.logged).toEqual([expect.stringMatching(/^warn Access control is off/)]);
    expect((await open()).can(principal, "read", analytics)).toBe(false);
  },
);

test("the default folder is acl-data, and with access control off it waits until grants are used", async () => {
  const before = process.cwd();
  process.chdir(tempDir());
  onTestFinished(() => process.chdir(before));
  const access = await open({ authType: "none", store: undefined });
  expect(readdirSync(".")).toEqual([]);
  await access.grants.add([grant()]);
  expect(readdirSync("acl-data")).toContain("grants.json");
});

test.each([
  { issuers: ["http://localhost/b", "http://[::1]/a", "https://id.test/c"] },
  { issuers: "http://keycloak.test/a", allowHttp: true },
  { issuers: "http://keycloak.test/a", env: { OAUTH_ALLOW_HTTP: "true" } },
  { clockTolerance: 0 },
  { clockTolerance: 1000 },
])("%j starts quietly", async (options) => {
  expect((await open(options)).logged).toEqual([]);
});

test("a store that cannot be opened is no refusal, since its message names paths", async () => {
  const error = await open({ store: `${tempDir({ file: "" })}/file/acl` }).catch((error) => error);
  expect([error.code, error.statusCode, error.expose]).toEqual([
    "GrantStoreUnavailableException",
    undefined,
    undefined,
  ]);
});
