import { expect, test } from "vitest";
import { holdClock, hour, shortenTimers } from "../../shared/testing/clock.js";
import { createMachine, inAnHour, standIn } from "./testing/machine.js";

const management = "https://management.azure.com/";
const blob = "https://prices.blob.core.windows.net/a.csv";
const seconds = (date) => Math.floor(date / 1000);

/** Each token is the name of its resource. `expires_in` counts from the time of issue, which was long ago. */
function issue({ resource }) {
  const times = { expires_in: "86400", expires_on: String(seconds(inAnHour())) };
  return [200, { access_token: resource, refresh_token: "", token_type: "Bearer", ...times }];
}

async function setUp() {
  const service = await standIn(({ path, query, headers }) => {
    const isValid = path === "/metadata/identity/oauth2/token" && query["api-version"] === "2018-02-01";
    return isValid && headers.metadata === "true" ? issue(query) : [400, { error: "invalid_request" }];
  });
  const machine = await createMachine("azure");
  const discover = (variables = {}, options = {}) =>
    machine.discover({ AZURE_POD_IDENTITY_AUTHORITY_HOST: service.origin, ...variables }, options);
  return { service, machine, discover, token: machine.credentials.token };
}

test("each host gets the managed identity's token for its own resource, when it is first needed", async () => {
  const { service, machine, discover, token } = await setUp();
  await discover({ AZURE_CLIENT_ID: "identity-1", HTTP_PROXY: machine.nothing.origin });
  expect(service.requests.map(({ query }) => query.client_id)).toEqual(["identity-1"]);
  expect(await token(management)).toBe(management);
  expect(await token(blob)).toBe("https://storage.azure.com/");
  expect(await token("https://keys.vault.azure.net/secrets")).toBe("https://vault.azure.net");
  expect(service.requests).toHaveLength(3);
  for (const url of [
    "https://site.azurewebsites.net",
    "https://site.z6.web.core.windows.net",
    `http${blob.slice(5)}`,
  ]) {
    await expect(token(url)).rejects.toMatchObject({ code: "CredentialsNotFoundException" });
  }
  expect(machine.nothing.requests).toEqual([]);
});

test.each([404, 410, 429, 500])("a %i is retried in discovery and in renewal", async (status) => {
  const advance = holdClock();
  const { service, discover, token } = await setUp();
  service.faults.push([status]);
  await discover();
  await token(management);
  advance(hour);
  service.faults.push([status]);
  // A renewal pauses for between half a second and a second before it tries again.
  shortenTimers((ms) => ms >= 500 && ms <= 1000, 10);
  expect(await token(management)).toBe(management);
  expect(service.requests).toHaveLength(4);
});

test("any other refusal is final, and is reported in the service's words", async () => {
  const { service, discover, token } = await setUp();
  const refusal = [400, { error: "invalid_request", error_description: "Identity not found" }];
  service.faults.push(refusal);
  expect((await discover()).why("instance_metadata")).toContain("400 (invalid_request: Identity not found)");
  await discover();
  service.faults.push(refusal);
  await expect(token(blob)).rejects.toMatchObject({
    code: "TokenUnavailableException",
    message: expect.stringContaining("Identity not found"),
  });
  expect(service.requests).toHaveLength(3);
});

test("closing the credentials ends a renewal that hangs", async () => {
  const { service, machine, discover, token } = await setUp();
  await discover();
  service.faults.push([]);
  const renewal = expect(token(blob)).rejects.toMatchObject({ code: "CredentialsClosedException" });
  await expect.poll(() => service.requests).toHaveLength(2);
  await machine.credentials.close();
  await renewal;
});

test("App Service has an endpoint, a header and a version of its own", async () => {
  const { machine, discover, token } = await setUp();
  const appService = await standIn(({ query, headers }) =>
    headers["x-identity-header"] === "proof" && query["api-version"] === "2019-08-01" ? issue(query) : [401],
  );
  await discover({ IDENTITY_ENDPOINT: `${appService.origin}/msi/token`, IDENTITY_HEADER: "proof" });
  expect(await token(management)).toBe(management);
  expect(appService.requests.map(({ path }) => path)).toEqual(["/msi/token"]);
  expect(machine.warnings).toEqual([]);
});

test("KX_KURL_AZURE_AD_RESOURCES replaces the list, and the option azureResources replaces both", async () => {
  const resources = "https://storage.azure.com  https://eventhubs.azure.net https://servicebus.azure.net";
  const variables = { KX_KURL_AZURE_AD_RESOURCES: ` ${resources} https://graph.microsoft.com/ api://pricing\r\n` };
  const { discover, token } = await setUp();
  const report = await discover(variables);
  expect(await token(blob)).toBe("https://storage.azure.com");
  expect(await token("https://ticks.servicebus.windows.net")).toBe("https://eventhubs.azure.net");
  expect(await token("https://graph.microsoft.com/v1.0/me")).toBe("https://graph.microsoft.com/");
  await expect(token(management)).rejects.toThrow("No bearer token");
  expect(report.why("instance_metadata")).toMatch(/servicebus.* same hosts.*\n.*api:\/\/pricing tells no host/);

  const { found } = await discover(variables, { azureResources: { "api://pricing": "pricing.test" } });
  expect(found).toEqual([expect.objectContaining({ resource: "api://pricing", domains: ["pricing.test"] })]);
  expect(await token("https://pricing.test/quotes")).toBe("api://pricing");
});

const azPrints = (fields) =>
  `printf '{"accessToken":"%s","tokenType":"Bearer",%s}' "$6" '${JSON.stringify(fields).slice(1, -1)}'`;

test.each([
  ["expires_on", { expiresOn: "2000-01-01 00:00:00.000000", expires_on: 4102444800 }, new Date(4102444800_000)],
  [
    "the local time expiresOn of an older version",
    { expiresOn: "2099-07-01 12:30:00.000000" },
    new Date(2099, 6, 1, 12, 30),
  ],
])("az serves each resource, and tells its expiry by %s", async (_, fields, expiresAt) => {
  const { credentials, install, discover } = await createMachine("azure");
  const runs = install("az", azPrints(fields));
  await discover();
  expect(await credentials.token(management)).toBe(management);
  expect(await credentials.token("https://uk.asazure.windows.net")).toBe("https://*.asazure.windows.net");
  expect(runs()).toEqual(
    [management, "https://*.asazure.windows.net"].map(
      (name) => `account get-access-token --output json --resource ${name}`,
    ),
  );
  expect(credentials.listRegistered()).toContainEqual(
    expect.objectContaining({ domain: "management.azure.com", expiresAt }),
  );
});

test("a token from az with five minutes left does not start a loop", async () => {
  holdClock();
  const { credentials, install, discover } = await createMachine("azure");
  const runs = install("az", azPrints({ expires_on: seconds(Date.now()) + 299 }));
  await discover();
  for (let turn = 0; turn < 5; turn++) await credentials.token(management);
  expect(runs()).toHaveLength(1);
});

test.each([
  [`echo "ERROR: Please run 'az login' to setup account." >&2; exit 1`, "az login"],
  ["echo '{}'", "'accessToken' is missing"],
])("an az that does `%s` is skipped", async (script, reason) => {
  const machine = await createMachine("azure");
  machine.install("az", script);
  expect((await machine.discover()).why("az")).toContain(reason);
  expect(machine.credentials.listRegistered()).toEqual([]);
});

const account = { AZURE_STORAGE_ACCOUNT: "prices", AZURE_STORAGE_SHARED_KEY: "c2VjcmV0" };

test("a shared key signs for its own account, and tokens serve the others", async () => {
  const { machine, discover } = await setUp();
  await discover(account);
  expect((await machine.headersFor(blob)).authorization).toMatch(/^SharedKey prices:/);
  expect((await machine.headersFor(blob.replace("prices", "other"))).authorization).toMatch(/^Bearer /);
});

test.each([
  [{ AZURE_STORAGE_ACCOUNT: "" }, "AZURE_STORAGE_ACCOUNT is not"],
  [{ AZURE_STORAGE_SHARED_KEY: "not base64" }, "must be base64"],
  [{ AZURE_STORAGE_ACCOUNT: "*" }, "'AZURE_STORAGE_ACCOUNT'"],
])("a shared key with %j is refused", async (changes, reason) => {
  const machine = await createMachine("azure");
  await expect(machine.discover({ ...account, ...changes })).rejects.toThrow(reason);
  expect(machine.credentials.listRegistered()).toEqual([]);
});

test("an account's name with no key leaves its hosts to the tokens", async () => {
  const { machine, discover } = await setUp();
  await discover({ AZURE_STORAGE_ACCOUNT: "prices" });
  expect((await machine.headersFor(blob)).authorization).toMatch(/^Bearer /);
});
