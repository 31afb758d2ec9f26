import { generateKeyPairSync } from "node:crypto";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { recordingLogger } from "#test-support/http.js";
import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { discover } from "./cloud.js";
import { env } from "./incoming/testing/setup.js";
import { createCredentials, signAwsV4 } from "./index.js";
import { packageDir } from "./shared/testing/process.js";
import { setUp } from "./outgoing/testing/outgoing.js";
import { createPostgresStore } from "./postgres.js";
import { createAccessControl, createVerifier } from "./server.js";

const { logger } = recordingLogger();
const url = "http://127.0.0.1:1";
const [text, number, words, func] = [["a"], [5000], ["a", ["a"]], [() => {}]];
const keys = { AccessKeyId: "a", SecretAccessKey: "b" };

const connection = {
  tls: [{}],
  "tls.ca": "anything",
  proxy: [url, false],
  allowHttp: [true],
  env: [{}],
  logger: [logger],
};
const tokenChecks = { ...connection, algorithms: [["RS256"]], clockTolerance: number, maxCachedTokens: number };

const withCredentials = (work) => async (options) => {
  const credentials = createCredentials({ env: {}, logger });
  try {
    await work(credentials, options);
  } finally {
    await credentials.close();
  }
};

testOptions("createCredentials", {
  call: (options) => createCredentials(options)[Symbol.asyncDispose](),
  valid: { ...connection, renewEarly: number, timeout: number },
});

test("a renewEarly that was meant as seconds is refused", () => {
  expect(() => createCredentials({ renewEarly: 300 })).toThrow("milliseconds");
});

testOptions("Credentials.registerConfigFile", {
  call: withCredentials((all, options) =>
    all.registerConfigFile(url, join(packageDir, "samples/client-v1.yaml"), options),
  ),
  valid: { tenant: text },
});

testOptions("Credentials.token", {
  call: withCredentials((all, options) => (all.register("oauth2", url, "", () => "t"), all.token(url, options))),
  valid: { tenant: ["a", 7] },
});

/** The signal ends the flow as soon as its options have been checked. */
const flow = (method) => ({
  base: { signal: AbortSignal.abort("checked") },
  call: withCredentials(async (all, options) => {
    const spec = { client_id: "c", token_uri: url, auth_uri: url, redirect_uris: url };
    await all[method](url, spec, {}, options).catch((reason) => reason === "checked" || Promise.reject(reason));
  }),
});
const flowOptions = { tenant: text, timeout: number, signal: [AbortSignal.abort()], print: func };

testOptions("Credentials.startLoginFlow", {
  ...flow("startLoginFlow"),
  valid: { ...flowOptions, open: [() => {}, false], listenHost: text },
});
testOptions("Credentials.startDeviceFlow", { ...flow("startDeviceFlow"), valid: { ...flowOptions, onCode: func } });

describe("the info of each type", () => {
  const register = (type) => withCredentials((all, info) => all.register(type, url, "", info));
  const each = (names, values) => Object.fromEntries(names.split(" ").map((name) => [name, values]));
  const id = ["a", 7];
  const endpoint = { token_uri: [url, new URL(url)], headers: [{}], proxy: [url, false] };
  const aws = {
    ...endpoint,
    ...each("AccessKeyId SecretAccessKey Token", id),
    ...each("service region default_region", text),
  };

  testOptions("Credentials.register", {
    call: register("oauth2"),
    base: { token_uri: url, client_id: "c" },
    valid: {
      ...{ ...endpoint, params: [{}], private_key: ["a", {}], expires_on: ["1", 1, new Date()] },
      ...each("scope command", words),
      ...each("access_token refresh_token client_id client_secret username password private_key_id expires_in", id),
      ...each("access_token_key refresh_token_key expires_in_key expires_on_key expires_on_len", id),
      ...each("method grant_type token_endpoint_auth_method token_endpoint_auth_signing_alg expires_on_format", text),
      ...each("private_key_file certificate issuer client_assertion_audience client_assertion_file", text),
      ...each("client_email subject target_audience", text),
    },
  });
  testOptions("basic", { call: register("basic"), base: { user: "u", pass: "p" }, valid: each("user pass", id) });
  testOptions("api_key", {
    call: register("api_key"),
    base: { key: "k" },
    valid: { ...each("key name", id), in: text },
  });
  testOptions("azure", {
    call: register("azure"),
    base: { id: "a", shared_key: "YQ==" },
    valid: {
      ...each("account_name workspace_id shared_key", id),
      service: text,
      ...each("sign_headers sign_values", words),
    },
  });
  testOptions("aws_cred", { call: register("aws_cred"), base: keys, valid: aws });
  testOptions("aws_sts", {
    call: register("aws_sts"),
    base: { role_arn: "arn", source_credentials: keys, token_uri: url },
    valid: {
      ...{ ...aws, source_credentials: [keys, () => keys], "source_credentials.Token": id },
      ...each("role_arn initial_sts_response web_identity_token_file", text),
      ...each("role_session_name duration_seconds external_id", id),
    },
  });

  const client = { token_uri: url, client_id: "c", client_secret: "s" };
  test.each([
    ["oauth2", { ...client, scopes: ["api"] }, "no option scopes. Did you mean scope?"],
    ["oauth2", { ...client, audience: "api" }, "no option audience"],
    ["oauth2", { access_token: "t", token_url: url }, "Did you mean token_uri?"],
    ["aws_cred", { ...keys, aws_session_token: "t" }, "no option aws_session_token"],
    ["aws_cred", { ...keys, role_arn: "arn" }, "the type aws_sts"],
    ["oauth2", { ...client, username: "u", password: "p" }, "grant_type password"],
    ["oauth2", { ...client, target_audience: "iap" }, "only for a Google service account"],
    ["aws_sts", { ...keys, role_arn: "arn" }, "source_credentials"],
  ])("%s with %j is refused with advice", async (type, info, advice) => {
    await expect(register(type)(info)).rejects.toMatchObject({
      code: "InvalidCredentialsException",
      message: expect.stringContaining(advice),
    });
  });

  const { privateKey } = generateKeyPairSync("ed25519");
  test.each([
    ["oauth2", { access_token: "t", expires_at: 4e9, ext_expires_in: 1, "not-before-policy": 0, resource: "r" }],
    ["oauth2", { accessToken: "t", access_token_key: "accessToken", refresh_token: null, scope: "" }],
    [
      "oauth2",
      { type: "service_account", project_id: "p", client_email: "a@b", private_key: privateKey, auth_uri: url },
    ],
    ["aws_cred", { ...keys, Code: "Success", LastUpdated: "now", Type: "AWS-HMAC", RoleArn: "arn" }],
  ])("%s takes what its provider puts beside the credentials (%#)", async (type, info) => {
    await expect(register(type)(info)).resolves.toBeUndefined();
  });

  test("a misspelt field of a sign-in's spec is refused", async () => {
    const spec = { client_id: "c", token_uri: url, client_secrt: "s" };
    await expect(setUp().credentials.startDeviceFlow(url, spec)).rejects.toThrow("Write client_secret");
  });
});

testOptions("signAwsV4", {
  call: (options) => signAwsV4({ method: "GET", path: "/", headers: { host: "a" } }, options),
  base: { credentials: keys, region: "r", service: "s" },
  valid: {
    credentials: [keys],
    region: text,
    service: text,
    date: [new Date(), "2030", 1],
    normalize: [true],
    signBody: [true],
  },
});

const services = ["awsInstance", "awsContainer", "awsSts", "google", "azure"];
testOptions("discover", {
  call: withCredentials(discover),
  base: { clouds: [], env: {}, addresses: Object.fromEntries(services.map((name) => [name, false])) },
  valid: {
    ...{ clouds: [[], "aws"], env: [{}], timeout: number, logger: [logger], azureResources: [{}] },
    ...{
      addresses: [{}],
      commands: [{}],
      domains: [{}],
      "commands.gcloud": [...words, false],
      "domains.azureStorage": words,
    },
    ...Object.fromEntries(services.map((name) => [`addresses.${name}`, [false, url, new URL(url)]])),
  },
});

testOptions("createVerifier", {
  call: (options) => createVerifier(options).close(),
  base: { issuers: url, audience: "a", logger },
  valid: { ...tokenChecks, issuers: [url, [url]], audience: words },
});

testOptions("createAccessControl", {
  call: async (options) => (await createAccessControl(options)).close(),
  base: () => ({ env, store: tempDir(), logger }),
  valid: {
    ...{ ...tokenChecks, authType: ["none"], allowAnonymous: [true], issuers: [url, [url]], issuerTenants: ["*", {}] },
    ...{ clientId: text, tenantClaim: text, groupsClaim: text, systemAdminTenant: text, systemAdminGroup: text },
    ...{ store: text, initialGrants: [[]], maxGrants: number, onDecision: func },
  },
});

const change = (work) => ({
  valid: { by: ["a", { subject: "a", tenant: "t" }] },
  async call(options) {
    const access = await createAccessControl({ authType: "none", store: tempDir(), logger });
    await work(access.grants, options).finally(access.close);
  },
});
testOptions(
  "Grants.add",
  change((grants, options) => grants.add([], options)),
);
testOptions(
  "Grants.remove",
  change((grants, options) => grants.remove("id", options)),
);

testOptions("createPostgresStore", {
  call: (options) => createPostgresStore(options)[Symbol.asyncDispose](),
  base: { connectionString: "postgres://127.0.0.1:1/db" },
  valid: { connectionString: text, schema: text, maxStaleness: number },
});
