import { generateKeyPairSync } from "node:crypto";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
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
    const sts = await standIn(({ form, headers, path }) => {
      if (path === "/container") return [200, { AccessKeyId: "TASK", SecretAccessKey: "secret" }];
      const keys = `<AccessKeyId>${form.RoleArn}_by_${form.WebIdentityToken ?? idOf(headers)}</AccessKeyId>`;
      return [200, `${keys}<SecretAccessKey>s</SecretAccessKey><Expiration>${inAnHour().toISOString()}</Expiration>`];
    });
    const machine = await createMachine("aws", { jwt: "JWT" });
    const filled = config.replace("$HOME", machine.home).replace("$STS", sts.origin);
    writeFiles(machine.home, { ".aws/config": filled, ".aws/credentials": credentials });
    const container = `${sts.origin}/container`;
    const report = await machine.discover({
      AWS_ENDPOINT_URL: sts.origin,
      AWS_CONTAINER_CREDENTIALS_FULL_URI: container,
      ...variables,
    });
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

  test("that AWS_PROFILE names comes before the environment's keys, with a warning", async () => {
    const { signer, warnings } = await setUp("", undefined, { ...environment, AWS_PROFILE: "base" });
    expect([await signer(), warnings]).toEqual(["BASE", [expect.stringContaining("the profile comes first")]]);
  });

  test("is a tenant, sends its settings to its own STS, and fails rather than act as its source", async () => {
    const advance = holdClock();
    const settings =
      "source_profile=base\nexternal_id=x1\nrole_session_name=me\nduration_seconds=900\nregion=eu-west-2\nservices=own";
    const config = `[profile desk]\n${role("R", settings)}[services own]\nsts =\n  endpoint_url = $STS\n[profile sso]\nsso_session=a`;
    const { signer, sts, warnings, report } = await setUp(config, undefined, { AWS_ENDPOINT_URL: "" });
    expect([await signer("desk"), warnings]).toEqual(["R_by_BASE", []]);
    expect(report.why("credentials_file")).toContain("The AWS profile sso has sso_session");
    expect(sts.requests.at(-1)).toMatchObject({
      form: { Action: "AssumeRole", ExternalId: "x1", RoleSessionName: "me", DurationSeconds: "900" },
      headers: { authorization: expect.stringContaining("/eu-west-2/sts/") },
    });
    advance(hour);
    sts.faults.push([403, "<Code>AccessDenied</Code>"]);
    await expect(signer("desk")).rejects.toThrow("AccessDenied");
    expect(await signer("desk")).toBe("R_by_BASE");
  });

  test.each([
    ["sso_session = work", "has sso_session, which is not read"],
    ["credential_process = vault", "has credential_process"],
    [role("R", "source_profile=base\nmfa_serial=m"), "has mfa_serial"],
    [role("R", keysOf("OWN")), "needs one of source_profile"],
    [role("R", "source_profile=gone"), "gone does not exist"],
    [role("R", "source_profile=default"), "is its own source"],
    [role("R", "credential_source=Environment"), "are not set"],
    [role("R", "credential_source=Laptop"), "'credential_source' in"],
    ["role_arn: R", "Line 2 of the AWS config file"],
  ])("with %j stops the search with a warning", async (settings, problem) => {
    const { signer, warnings, sts, nothing } = await setUp(`[default]\n${settings}`);
    expect(warnings).toEqual([expect.stringContaining(problem)]);
    expect([await signer(), sts.requests, nothing.requests]).toEqual([undefined, [], []]);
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

  async function setUp(named, wellKnown) {
    const google = await standIn(({ form }) => [
      200,
      { access_token: form.refresh_token ?? claimsOf(form.assertion).iss },
    ]);
    const saved = (file) => `\ufeff${JSON.stringify({ ...file, token_uri: google.origin })}\r\n`;
    const machine = await createMachine("google", {
      ...(named?.type && { "key.json": saved(named) }),
      ...(wellKnown && { ".config/gcloud/application_default_credentials.json": saved(wellKnown) }),
    });
    const runs = machine.install("gcloud", "echo gcloud");
    await machine.discover(named ? { GOOGLE_APPLICATION_CREDENTIALS: join(machine.home, "key.json") } : {});
    expect([machine.nothing.requests, runs()]).toEqual([[], []]);
    return machine;
  }

  test.each([
    [account, user, "svc@p.test"],
    [user, undefined, "user"],
    [undefined, user, "user"],
  ])("comes before the machine and gcloud (%#)", async (named, wellKnown, expected) => {
    expect(await (await setUp(named, wellKnown)).credentials.token(api)).toBe(expected);
  });

  test.each([
    [{}, "it does not exist"],
    [{ type: "external_account" }, "must be service_account or authorized_user"],
    [{ ...account, private_key: "damaged" }, "must be a private key"],
  ])("that cannot be used stops the search with a warning (%#)", async (named, problem) => {
    const { warnings, credentials } = await setUp(named, user);
    expect([warnings, credentials.listRegistered()]).toEqual([[expect.stringContaining(problem)], []]);
  });
});

describe("an Azure application in the variables", () => {
  async function setUp(variablesOf) {
    const entra = await standIn(() => [200, { access_token: "application", expires_in: 3600 }]);
    const { key, cert } = await createCertificate();
    const machine = await createMachine("azure", { jwt: "JWT\n", pem: `${cert}\n${key}` });
    const ids = { AZURE_AUTHORITY_HOST: `${entra.origin}/`, AZURE_TENANT_ID: "t", AZURE_CLIENT_ID: "c" };
    await machine.discover({ ...ids, ...variablesOf(machine.home) });
    expect(machine.nothing.requests).toEqual([]);
    return { ...machine, entra };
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
  ])("with %j stops the search with a warning", async (variables, problem) => {
    const { warnings, credentials } = await setUp(() => variables);
    expect([warnings, credentials.listRegistered()]).toEqual([[expect.stringContaining(problem)], []]);
  });
});
