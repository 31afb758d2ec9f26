import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { writeFiles } from "#test-support/temp.js";
import { holdClock, hour } from "../../shared/testing/clock.js";
import { createMachine, inAnHour, standIn } from "./testing/machine.js";

const bucket = "https://prices.s3.amazonaws.com/a.csv";
const keys = { AWS_ACCESS_KEY_ID: "ENV", AWS_SECRET_ACCESS_KEY: "env-secret" };
const profiles = `# Written by hand
[default]
aws_access_key_id = DEFAULT ; the usual one
aws_secret_access_key = "a=b#c"

[desk]
aws_access_key_id='DESK'
aws_secret_access_key=desk-secret
aws_session_token=desk/session==
[sso]
region = eu-west-1
`;

/** Whose keys sign a request, and for which region. */
async function signer(machine, tenant = "", url = bucket) {
  const { authorization = "", "x-amz-security-token": token } = await machine.headersFor(url, tenant);
  const [, id, region] = /Credential=(\w+)\/\d+\/([\w-]+)/.exec(authorization) ?? [];
  return { id, region, token };
}

const temporary = (id) => ({ AccessKeyId: id, SecretAccessKey: "secret", Token: "session", Expiration: inAnHour() });

test("keys in the environment come first, and go to AWS's hosts alone", async () => {
  const machine = await createMachine("aws", { ".aws/credentials": profiles });
  const report = await machine.discover({ ...keys, AWS_SESSION_TOKEN: "session\r\n", AWS_REGION: "eu-west-2" });
  expect(await signer(machine)).toEqual({ id: "ENV", region: "eu-west-2", token: "session" });
  expect(report.found.map(({ source, tenant }) => `${source} ${tenant}`)).toEqual([
    "environment ",
    "credentials_file desk",
  ]);
  expect(report.why("instance_metadata")).toBe("Not tried, as environment comes first.");
  expect(JSON.stringify(report)).not.toMatch(/secret|session/);
  expect(machine.nothing.requests).toEqual([]);
  for (const host of ["https://s3.amazonaws.com.evil.test", "https://notamazonaws.com", "http://s3.amazonaws.com"]) {
    expect((await signer(machine, "", host)).id).toBeUndefined();
  }
});

describe("the credentials file", () => {
  test.each([
    ["clean", profiles],
    ["with CRLF, a byte-order mark and stray spaces", `\ufeff\r\n${profiles.replaceAll("\n", " \t\r\n\r\n  ")}`],
  ])("%s gives a tenant for each profile", async (_, content) => {
    holdClock();
    const config = "[profile desk]\nregion = ap-south-1\ns3 =\n  max_queue_size = 10\n";
    const machine = await createMachine("aws", { ".aws/credentials": content, ".aws/config": config });
    const report = await machine.discover();
    expect(await signer(machine, "desk")).toEqual({ id: "DESK", region: "ap-south-1", token: "desk/session==" });
    expect(report.why("credentials_file")).toBe("The profile sso has no keys.");
    await expect(signer(machine, "sso")).rejects.toThrow("the tenant 'sso'");

    machine.credentials.register("aws_cred", "*", "stated", { AccessKeyId: "DEFAULT", SecretAccessKey: "a=b#c" });
    expect(await machine.headersFor(bucket)).toEqual(await machine.headersFor(bucket, "stated"));
  });

  test("can be moved, and AWS_PROFILE picks the default tenant", async () => {
    const machine = await createMachine("aws", { elsewhere: profiles });
    await machine.discover({ AWS_SHARED_CREDENTIALS_FILE: "~/elsewhere", AWS_PROFILE: "desk" });
    const signers = await Promise.all(["", "desk", "default"].map((tenant) => signer(machine, tenant)));
    expect(signers.map(({ id }) => id)).toEqual(["DESK", "DESK", "DEFAULT"]);
  });
});

test.each([
  ["environment", { AWS_ACCESS_KEY_ID: "ENV" }, profiles, "AWS_ACCESS_KEY_ID is set, but AWS_SECRET_ACCESS_KEY is not"],
  ["credentials_file", { AWS_PROFILE: "sso" }, profiles, "AWS_PROFILE is sso, which has no keys"],
  ["credentials_file", {}, profiles.replace("[desk]", "[desk"), "Line 6 of the AWS credentials file"],
  ["credentials_file", {}, "[default]\naws_access_key_id=A", "'aws_secret_access_key' is missing"],
  ["environment", { ...keys, AWS_PROFILE: "desk" }, profiles, "AWS_PROFILE and AWS_ACCESS_KEY_ID are both set"],
  ["web_identity", { AWS_ROLE_ARN: "arn", AWS_WEB_IDENTITY_TOKEN_FILE: "absent.jwt" }, "", "does not exist"],
  ["container", { AWS_CONTAINER_CREDENTIALS_RELATIVE_URI: "?keys" }, "", "must start with /"],
])("a mistake in %s is named, and no later source stands in (%#)", async (_, variables, file, problem) => {
  const machine = await createMachine("aws", { ".aws/credentials": file });
  await expect(machine.discover(variables)).rejects.toThrow(problem);
  expect([(await signer(machine)).id, machine.nothing.requests]).toEqual([undefined, []]);
});

test("web identity goes to STS unsigned, with the token file read afresh", async () => {
  const advance = holdClock();
  const sts = await standIn(({ form }) => {
    const values = `<AccessKeyId>${form.WebIdentityToken}</AccessKeyId><SecretAccessKey>s</SecretAccessKey>
      <SessionToken>session</SessionToken><Expiration>${inAnHour().toISOString()}</Expiration>`;
    return [
      200,
      `<AssumeRoleWithWebIdentityResult><Credentials>${values}</Credentials></AssumeRoleWithWebIdentityResult>`,
    ];
  });
  const machine = await createMachine("aws", { jwt: "FIRST\n" });
  await machine.discover({
    ...{ AWS_ROLE_ARN: "arn:role", AWS_WEB_IDENTITY_TOKEN_FILE: join(machine.home, "jwt") },
    ...{ AWS_ROLE_SESSION_NAME: "loader", AWS_ENDPOINT_URL_STS: sts.origin },
  });
  expect(await signer(machine)).toMatchObject({ id: "FIRST", token: "session" });
  expect(sts.requests[0].form).toMatchObject({ RoleArn: "arn:role", RoleSessionName: "loader" });
  expect(sts.requests[0].headers.authorization).toBeUndefined();

  writeFiles(machine.home, { jwt: "SECOND" });
  advance(hour);
  sts.faults.push([400, "<ErrorResponse><Error><Code>InvalidIdentityToken</Code></Error></ErrorResponse>"]);
  await expect(signer(machine)).rejects.toThrow("InvalidIdentityToken");
  expect((await signer(machine)).id).toBe("SECOND");
});

describe("container credentials", () => {
  const startAgent = () => standIn(({ headers }) => [200, temporary(headers.authorization ?? "OPEN")]);

  test("come from the relative URI first, with the token file read for each fetch", async () => {
    const advance = holdClock();
    const [machine, agent] = [await createMachine("aws", { token: "FIRST\n" }), await startAgent()];
    const variables = {
      AWS_CONTAINER_CREDENTIALS_RELATIVE_URI: "/v2/credentials/1",
      AWS_CONTAINER_CREDENTIALS_FULL_URI: machine.nothing.origin,
      AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE: join(machine.home, "token"),
      AWS_CONTAINER_AUTHORIZATION_TOKEN: "UNUSED",
      AWS_EC2_METADATA_DISABLED: "true",
    };
    await machine.discover(variables, { addresses: { awsContainer: agent.origin } });
    expect((await signer(machine)).id).toBe("FIRST");
    writeFiles(machine.home, { token: "SECOND" });
    advance(hour - 300_000);
    expect((await signer(machine)).id).toBe("SECOND");
    expect(agent.requests.map(({ path }) => path)).toEqual(Array(2).fill("/v2/credentials/1"));
  });

  test("that fail never give way to the host's role, or show their token", async () => {
    const [machine, agent] = [await createMachine("aws"), await startAgent()];
    const variables = { AWS_CONTAINER_CREDENTIALS_FULL_URI: agent.origin, AWS_CONTAINER_AUTHORIZATION_TOKEN: "POD" };
    agent.faults.push([403, { Code: "AccessDenied", Message: "POD is unknown" }]);
    await expect(machine.discover(variables)).rejects.toThrow("403 (AccessDenied: *** is unknown)");
    expect(machine.nothing.requests).toEqual([]);
    await machine.discover(variables);
    expect((await signer(machine)).id).toBe("POD");
  });

  test("are not fetched over HTTP from a host that is not on AWS's list", async () => {
    const [machine, agent] = [await createMachine("aws"), await startAgent()];
    // The stand-in, under a name that is not on the list.
    const AWS_CONTAINER_CREDENTIALS_FULL_URI = agent.origin.replace("127.0.0.1", "[::ffff:127.0.0.1]");
    await expect(machine.discover({ AWS_CONTAINER_CREDENTIALS_FULL_URI })).rejects.toThrow("must be HTTPS");
    expect(agent.requests).toEqual([]);
  });
});

describe("instance metadata", () => {
  async function setUp({ allowsV1 = false } = {}) {
    const roles = "/latest/meta-data/iam/security-credentials/";
    let issued = 0;
    const service = await standIn(({ method, path, headers }) => {
      if (method === "PUT" && path === "/latest/api/token") {
        return headers["x-aws-ec2-metadata-token-ttl-seconds"] === "21600" ? [200, "session-1"] : [400];
      }
      if (headers["x-aws-ec2-metadata-token"] !== "session-1" && !allowsV1) return [401];
      if (path === roles) return [200, "loader\n"];
      return path === `${roles}loader` ? [200, { Code: "Success", ...temporary(`ROLE${++issued}`) }] : [404];
    });
    const machine = await createMachine("aws");
    const discover = (variables = {}, options = {}) =>
      machine.discover({ AWS_EC2_METADATA_SERVICE_ENDPOINT: `${service.origin}/`, ...variables }, options);
    return { service, machine, discover };
  }

  test("is read in a session, past any proxy, through passing faults, and again before the keys expire", async () => {
    const advance = holdClock();
    const { service, machine, discover } = await setUp();
    service.faults.push([500], [429]);
    await discover({ HTTP_PROXY: machine.nothing.origin, AWS_EC2_METADATA_DISABLED: "false" });
    expect(await signer(machine)).toMatchObject({ id: "ROLE1", token: "session" });
    advance(hour - 300_000);
    expect((await signer(machine)).id).toBe("ROLE2");
    expect(machine.nothing.requests).toEqual([]);
  });

  test.each([[[403]], [[404]], [[405]], [[]]])("falls back to version 1 after the answer %j", async (fault) => {
    const { service, machine, discover } = await setUp({ allowsV1: true });
    service.faults.push(fault);
    await discover({}, fault.length === 0 ? { timeout: rounds(1500, 3000) } : {});
    expect((await signer(machine)).id).toBe("ROLE1");
    expect(service.requests.at(-1).headers).not.toHaveProperty("x-aws-ec2-metadata-token");
  });

  const [session, role] = [
    [200, "session-1"],
    [200, "loader"],
  ];
  test.each([
    [{ AWS_EC2_METADATA_DISABLED: "1" }, [], "AWS_EC2_METADATA_DISABLED is set"],
    [{}, [[400]], "answered 400"],
    [{ AWS_EC2_METADATA_V1_DISABLED: "true" }, [[403]], "AWS_EC2_METADATA_V1_DISABLED forbids"],
    [{}, [session, [404]], "Attach a role"],
    [{}, [session, [200, "<html>"]], "a role's name"],
    [{}, [session, role, [200, { Code: "AssumeRoleUnauthorizedAccess" }]], "AssumeRoleUnauthorizedAccess"],
    [{}, [session, role, [200, { AccessKeyId: "A" }]], "'SecretAccessKey' is missing"],
  ])("is skipped with %j and the answers %j", async (variables, faults, reason) => {
    const { service, discover } = await setUp({ allowsV1: true });
    service.faults.push(...faults);
    const report = await discover(variables);
    expect(report.why("instance_metadata")).toContain(reason);
    expect([report.found, service.requests.length]).toEqual([[], faults.length]);
  });
});
