import { createHash, generateKeyPairSync } from "node:crypto";
import { join } from "node:path";
import { inspect } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { writeFiles } from "#test-support/temp.js";
import { createCertificate } from "#test-support/tls.js";
import { holdClock, hour } from "../../shared/testing/clock.js";
import { claimsOf } from "../testing/outgoing.js";
import { createMachine, inAnHour, standIn } from "./testing/machine.js";

describe("an AWS profile", () => {
  const keysOf = (id) => `aws_access_key_id=${id}\naws_secret_access_key=secret\n`;
  const role = (name, rest) => `role_arn = ${name}\n${rest}\n`;
  const environment = { AWS_ACCESS_KEY_ID: "ENV", AWS_SECRET_ACCESS_KEY: "secret" };
  const idOf = ({ authorization = "" }) => /Credential=(\w+)/.exec(authorization)?.[1];

  /** The id of a role's keys tells who assumed it, as in `ROLE_by_BASE`. */
  async function setUp(config, credentials = `[base]\n${keysOf("BASE")}`, variables = {}) {
    const sts = await standIn(({ form, headers, path, query }) => {
      if (path === "/container") return [200, { AccessKeyId: "TASK", SecretAccessKey: "secret" }];
      if (path === "/federation/credentials") {
        const accessKeyId = `${query.role_name}_by_${headers["x-amz-sso_bearer_token"]}`;
        return [
          200,
          { roleCredentials: { accessKeyId, secretAccessKey: "s", sessionToken: "t", expiration: +inAnHour() } },
        ];
      }
      const keys = `<AccessKeyId>${form.RoleArn}_by_${form.WebIdentityToken ?? idOf(headers)}</AccessKeyId>`;
      const rest = `<SecretAccessKey>s</SecretAccessKey><Expiration>${inAnHour().toISOString()}</Expiration>`;
      const result = `<${form.Action}Result><Credentials>${keys}${rest}</Credentials></${form.Action}Result>`;
      return [200, `<${form.Action}Response>${result}</${form.Action}Response>`];
    });
    const machine = await createMachine("aws", {
      jwt: "JWT\n",
      process: `echo '{"Version":1,"AccessKeyId":"PROCESS","SecretAccessKey":"s"}'`,
      [`.aws/sso/cache/${createHash("sha1").update("work").digest("hex")}.json`]: JSON.stringify({
        accessToken: "USER",
        expiresAt: inAnHour(),
      }),
    });
    // The SDK finds a single sign-on's cache and address through the process's own variables.
    vi.stubEnv("HOME", machine.home).stubEnv("AWS_ENDPOINT_URL", sts.origin);
    onTestFinished(() => void vi.unstubAllEnvs());
    const filled = config.replace("$HOME", machine.home).replace("$STS", sts.origin);
    writeFiles(machine.home, { ".aws/config": filled, ".aws/credentials": credentials });
    const container = `${sts.origin}/container`;
    const report = await machine
      .discover({
        AWS_ENDPOINT_URL: sts.origin,
        AWS_CONTAINER_CREDENTIALS_FULL_URI: container,
        ...variables,
      })
      .catch((error) => error);
    const signer = async (tenant) => idOf(await machine.headersFor("https://b.s3.amazonaws.com/a", tenant));
    return { ...machine, sts, report, signer };
  }

  test.each([
    ["keys only in the config file", `[default]\n${keysOf("CONFIG")}`, "", {}, "CONFIG"],
    ["keys in both files", `[default]\n${keysOf("CONFIG")}`, `[default]\n${keysOf("FILE")}`, {}, "FILE"],
    ["a role", `[default]\n${role("R", "source_profile = base")}`, undefined, {}, "R_by_BASE"],
    [
      "a role beside its own keys",
      `[default]\n${role("R", "source_profile=default")}`,
      `[default]\n${keysOf("OWN")}`,
      {},
      "R_by_OWN",
    ],
    [
      "a role in the credentials file",
      "",
      `[a]\n${keysOf("A")}[default]\n${keysOf("OWN")}${role("R", "source_profile=a")}`,
      {},
      "R_by_A",
    ],
    [
      "a chain of roles",
      `[profile two]\n${role("TWO", "source_profile=one")}[profile one]\n${role("ONE", "source_profile=base")}`,
      undefined,
      { AWS_PROFILE: "two" },
      "TWO_by_ONE_by_BASE",
    ],
    ["a process", "[default]\ncredential_process = /bin/sh $HOME/process", "", {}, "PROCESS"],
    [
      "a role from single sign-on",
      `[default]\n${role("R", "source_profile=sso")}[profile sso]\nsso_session=work\nsso_account_id=1\nsso_role_name=SSO
[sso-session work]\nsso_region=eu-west-1\nsso_start_url=https://sso.test/start`,
      "",
      {},
      "R_by_SSO_by_USER",
    ],
    [
      "a chain of roles from a container's",
      `[default]\n${role("TWO", "source_profile=one")}[profile one]\n${role("ONE", "credential_source=EcsContainer")}`,
      "",
      {},
      "TWO_by_ONE_by_TASK",
    ],
    [
      "the environment's own keys",
      "",
      undefined,
      { ...environment, AWS_ACCESS_KEY_ID: "BASE", AWS_PROFILE: "base" },
      "BASE",
    ],
    ["a web identity", `[default]\n${role("R", "web_identity_token_file=$HOME/jwt")}`, "", {}, "R_by_JWT"],
    ["a container's role", `[default]\n${role("R", "credential_source=EcsContainer")}`, "", {}, "R_by_TASK"],
    [
      "the environment's keys",
      `[profile a]\n${role("R", "credential_source=Environment")}`,
      "",
      { ...environment, AWS_PROFILE: "a" },
      "R_by_ENV",
    ],
    [
      "only a region, beside the environment's keys",
      "[profile a]\nregion=eu-west-2",
      "",
      { ...environment, AWS_PROFILE: "a" },
      "ENV",
    ],
    [
      "settings that are nested, stray or of no profile",
      "[default]\ns3 =\n  role_arn = x\nstray\n[base]\nrole_arn=x",
      `[default]\n${keysOf("OWN")}`,
      {},
      "OWN",
    ],
  ])("with %s is who the AWS SDK would be", async (_, config, credentials, variables, expected) => {
    const { signer, warnings } = await setUp(config, credentials, variables);
    expect([await signer(), warnings]).toEqual([expected, []]);
  });

  test("is a tenant, sends its settings to its own STS, and fails rather than act as its source", async () => {
    const advance = holdClock();
    const settings =
      "source_profile=base\nexternal_id=x1\nrole_session_name=me\nduration_seconds=900\nregion=eu-west-2\nservices=own";
    const config = `[profile desk]\n${role("R", settings)}[services own]\nsts =\n  endpoint_url = $STS\n[profile half]\nrole_arn=a`;
    const { signer, sts, warnings, report } = await setUp(config, undefined, { AWS_ENDPOINT_URL: "" });
    expect([await signer("desk"), warnings]).toEqual(["R_by_BASE", []]);
    expect(report.why("credentials_file")).toContain("'role_arn' in the AWS profile half");
    expect(sts.requests.at(-1)).toMatchObject({
      form: { Action: "AssumeRole", ExternalId: "x1", RoleSessionName: "me", DurationSeconds: "900" },
      headers: { authorization: expect.stringContaining("/eu-west-2/sts/") },
    });
    advance(hour);
    sts.faults.push([
      403,
      "<ErrorResponse><Error><Code>AccessDenied</Code><Message>Not allowed</Message></Error></ErrorResponse>",
      { date: new Date().toUTCString() },
    ]);
    await expect(signer("desk")).rejects.toThrow("Not allowed");
    expect(await signer("desk")).toBe("R_by_BASE");
  });

  test.each([
    [role("R", keysOf("OWN")), "just one of source_profile"],
    [role("R", `web_identity_token_file=$HOME/jwt\n${keysOf("OWN")}`), "just one of source_profile"],
    ["source_profile = base", "'aws_access_key_id' is missing"],
    ["role_arn: R", "Line 2 of the AWS config file"],
  ])("with %j stops the search", async (settings, problem) => {
    const { signer, report, sts, nothing } = await setUp(`[default]\n${settings}`);
    expect(report.message).toContain(problem);
    expect([await signer(), sts.requests, nothing.requests]).toEqual([undefined, [], []]);
  });

  test.each([
    ["sso_session = gone", "sso"],
    [role("R", "source_profile=base\nmfa_serial=m"), "multi-factor"],
    [role("R", "credential_source=EcsContainer\nmfa_serial=m"), "multi-factor"],
    [role("R", "source_profile=gone"), "gone"],
    [role("R", "source_profile=default"), "cycle"],
    [role("R", "credential_source=Environment"), "are not set"],
    [role("R", "credential_source=Laptop"), "credential_source must be one of"],
  ])("with %j fails each request, and no other identity signs", async (settings, problem) => {
    const { signer, sts, nothing } = await setUp(`[default]\n${settings}`);
    await expect(signer()).rejects.toThrow(new RegExp(problem, "i"));
    expect([sts.requests.filter(({ form }) => form.Action), nothing.requests]).toEqual([[], []]);
  });
});

describe("Google's credentials file", () => {
  const api = "https://storage.googleapis.com/b";
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const account = {
    type: "service_account",
    client_email: "svc@p.test",
    private_key: privateKey.export({ type: "pkcs8", format: "pem" }),
  };
  const user = { type: "authorized_user", client_id: "c", client_secret: "s", refresh_token: "user" };
  const external = {
    type: "external_account",
    audience: "pool",
    subject_token_type: "jwt",
    credential_source: { file: "$HOME/jwt" },
  };
  const impersonated = {
    type: "impersonated_service_account",
    source_credentials: user,
    service_account_impersonation_url: "https://iam.test/robot@p.test:generateAccessToken",
  };
  const json = { "content-type": "application/json" };

  async function setUp(named, wellKnown) {
    const google = await standIn(({ form, path, headers }) => {
      if (path.endsWith(":generateAccessToken")) {
        return [200, { accessToken: `robot_by_${headers.authorization.slice(7)}`, expireTime: inAnHour() }, json];
      }
      const access_token = form.refresh_token ?? form.subject_token ?? claimsOf(form.assertion).iss;
      return [200, { access_token, expires_in: 3600 }, json];
    });
    const machine = await createMachine("google", { jwt: "workload" });
    const addresses = { token_uri: google.origin, token_url: google.origin, endpoint: google.origin };
    const saved = (file) => `\ufeff${JSON.stringify({ ...file, ...addresses }).replace("$HOME", machine.home)}\r\n`;
    writeFiles(machine.home, {
      ...(named?.type && { "key.json": saved(named) }),
      ...(wellKnown && { ".config/gcloud/application_default_credentials.json": saved(wellKnown) }),
    });
    const runs = machine.install("gcloud", "echo gcloud");
    const variables = named ? { GOOGLE_APPLICATION_CREDENTIALS: join(machine.home, "key.json") } : {};
    const report = await machine.discover(variables).catch((error) => error);
    expect([machine.nothing.requests, runs()]).toEqual([[], []]);
    return { ...machine, google, report };
  }

  test.each([
    [account, user, "svc@p.test"],
    [user, undefined, "user"],
    [undefined, user, "user"],
    [external, user, "workload"],
    [impersonated, user, "robot_by_user"],
  ])("comes before the machine and gcloud (%#)", async (named, wellKnown, expected) => {
    const { credentials } = await setUp(named, wellKnown);
    expect(await credentials.token(api)).toBe(expected);
    expect(credentials.listRegistered()[0].expiresAt).toBeInstanceOf(Date);
  });

  test.each([
    [{}, "it does not exist"],
    [{ type: "authorized_user" }, "client_id"],
    [{ type: "unheard_of" }, "Cannot use the Google credentials file"],
  ])("that cannot be used stops the search (%#)", async (named, problem) => {
    const { report, credentials } = await setUp(named, user);
    expect([report.message, credentials.listRegistered()]).toEqual([expect.stringContaining(problem), []]);
  });

  test("that Google refuses gives an error with no secret", async () => {
    const { credentials, google } = await setUp({ ...user, refresh_token: "hunter2" });
    google.faults.push([400, { error: "invalid_grant" }, json]);
    const shown = inspect(await credentials.token(api).catch((error) => error), { depth: 9 });
    expect([shown.includes("invalid_grant"), shown.includes("hunter2")]).toEqual([true, false]);
  });
});

describe("an Azure application in the variables", () => {
  async function setUp(variablesOf) {
    const entra = await standIn(() => [200, { access_token: "application", expires_in: 3600 }]);
    const { key, cert } = await createCertificate();
    const machine = await createMachine("azure", { jwt: "JWT\n", pem: `${cert}\n${key}` });
    const ids = { AZURE_AUTHORITY_HOST: `${entra.origin}/`, AZURE_TENANT_ID: "t", AZURE_CLIENT_ID: "c" };
    const report = await machine.discover({ ...ids, ...variablesOf(machine.home) }).catch((error) => error);
    expect(machine.nothing.requests).toEqual([]);
    return { ...machine, entra, report };
  }

  test.each([
    [() => ({ AZURE_CLIENT_SECRET: "s" }), { client_secret: "s" }],
    [(home) => ({ AZURE_FEDERATED_TOKEN_FILE: join(home, "jwt") }), { client_assertion: "JWT" }],
    [
      (home) => ({ AZURE_CLIENT_CERTIFICATE_PATH: join(home, "pem") }),
      { client_assertion: expect.stringMatching(/^eyJ/) },
    ],
  ])("comes before the managed identity (%#)", async (variablesOf, proof) => {
    const { credentials, entra } = await setUp(variablesOf);
    expect(await credentials.token("https://a.blob.core.windows.net/b")).toBe("application");
    const form = {
      grant_type: "client_credentials",
      client_id: "c",
      scope: "https://storage.azure.com/.default",
      ...proof,
    };
    expect(entra.requests).toMatchObject([{ path: "/t/oauth2/v2.0/token", form }]);
  });

  test.each([
    [{ AZURE_CLIENT_SECRET: "s", AZURE_TENANT_ID: "" }, "'AZURE_TENANT_ID' is missing"],
    [{ AZURE_USERNAME: "u", AZURE_PASSWORD: "p" }, "AZURE_PASSWORD is set"],
  ])("with %j stops the search", async (variables, problem) => {
    const { report, credentials } = await setUp(() => variables);
    expect([report.message, credentials.listRegistered()]).toEqual([expect.stringContaining(problem), []]);
  });
});
