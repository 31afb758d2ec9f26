import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createClient } from "@kc/http-client";
import { expect, onTestFinished, test } from "vitest";
import { startNode } from "../../shared/testing/process.js";
import { createMachine, standIn } from "./testing/machine.js";

const keys = { AWS_ACCESS_KEY_ID: "ENV", AWS_SECRET_ACCESS_KEY: "secret" };

test("a machine with nothing to offer, where no service answers, reports why for each source", async () => {
  const [machine, { origin }] = [await createMachine(undefined), await standIn(() => undefined)];
  const addresses = { awsInstance: origin, google: origin, azure: new URL(origin) };
  const { found, skipped } = await machine.discover({}, { addresses, timeout: 50 });
  expect([found, machine.warnings, machine.nothing.requests]).toEqual([[], [], []]);
  expect(skipped.map(({ cloud, source, reason }) => `${cloud} ${source}: ${reason}`)).toEqual(
    [
      /^aws environment: AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY are not set/,
      /^aws credentials_file: There is no/,
      /^aws web_identity: AWS_ROLE_ARN and/,
      /^aws container: AWS_CONTAINER/,
      /^aws instance_metadata: .*50 ms/,
      /^google instance_metadata: .*50 ms/,
      /^google gcloud: gcloud was not found/,
      /^azure instance_metadata: .*50 ms/,
      /^azure az: az was not found/,
      /^azure environment: AZURE_STORAGE_SHARED_KEY is not/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("sources can be left out", async () => {
  const machine = await createMachine(undefined);
  const runs = ["gcloud", "az"].map((name) => machine.install(name, "echo token"));
  const addresses = { awsInstance: false, google: false, azure: false };
  const { skipped } = await machine.discover({}, { addresses, commands: { gcloud: false, az: false } });
  expect(skipped.filter(({ reason }) => reason.includes("leaves it out"))).toHaveLength(5);
  expect([...machine.nothing.requests, ...runs.flatMap((list) => list())]).toEqual([]);
});

test("a client sends what was found to the domains that were named, and to no others", async () => {
  const [machine, service] = [await createMachine(undefined), await standIn(() => [200])];
  machine.install("wrapper", "echo $1");
  const commands = { gcloud: [join(machine.home, "bin", "wrapper"), "wrapped"] };
  const [aws, google, azureStorage] = ["aws", "google", "azure"].map((name) => `${service.origin}/${name}`);
  const variables = { ...keys, AZURE_STORAGE_ACCOUNT: "prices", AZURE_STORAGE_SHARED_KEY: "c2VjcmV0" };
  await machine.discover(variables, { commands, domains: { aws, google: [google], azureStorage } });

  const client = createClient({ auth: machine.credentials, env: {}, service: "s3" });
  onTestFinished(client.close);
  for (const url of [aws, google, azureStorage, service.origin]) await client.get(url);
  expect(service.requests.map(({ headers }) => headers.authorization)).toEqual([
    expect.stringContaining("Credential=ENV/"),
    "Bearer wrapped",
    expect.stringContaining("SharedKey prices:"),
    undefined,
  ]);
});

test.each([
  [{ clouds: ["gcp"] }, "must be among aws, google, azure"],
  [{ cloud: "aws" }, "no option cloud"],
  [{ timeout: 0 }, "timeout must be"],
  [{ addresses: { aws: false } }, "no option addresses.aws"],
  [{ addresses: { google: "" } }, "addresses.google must be"],
  [{ addresses: { google: "localhost" } }, "must be a URL"],
  [{ commands: { az: [] } }, "commands.az must be"],
  [{ domains: { aws: "a b" } }, "The domain 'a b'"],
])("the options %j are refused before anything is asked", async (options, problem) => {
  const machine = await createMachine(undefined);
  await expect(machine.discover(keys, options)).rejects.toThrow(problem);
  expect([machine.nothing.requests, machine.credentials.listRegistered()]).toEqual([[], []]);
});

test("closed credentials are an error, not a skipped source", async () => {
  const machine = await createMachine("aws");
  await machine.credentials.close();
  await expect(machine.discover(keys)).rejects.toMatchObject({ code: "CredentialsClosedException" });
});

test("what is found replaces what was found before, and never what the application registered", async () => {
  const machine = await createMachine("aws");
  machine.credentials.register("aws_cred", "*.amazonaws.com", "", { AccessKeyId: "OWN", SecretAccessKey: "secret" });
  await machine.discover(keys);
  const { found } = await machine.discover({ ...keys, AWS_ACCESS_KEY_ID: "NEXT" });
  expect(found[0].domains).not.toContain("*.amazonaws.com");
  expect((await machine.headersFor("https://s3.amazonaws.com")).authorization).toContain("=OWN/");
  expect((await machine.headersFor("https://s3.cn-north-1.amazonaws.com.cn")).authorization).toContain("=NEXT/");
});

test.each([
  [".aws/config", "[default]\nsso_session = work", "npm install @aws-sdk/credential-providers"],
  [".config/gcloud/application_default_credentials.json", "{}", "npm install google-auth-library"],
])("%s without its cloud's library stops the search, and no other identity stands in", async (file, content, words) => {
  const machine = await createMachine(undefined, {
    [file]: content,
    "hooks.mjs": `export const resolve = (name, context, next) =>
      next(/^(@aws-sdk|google-auth)/.test(name) ? "not-installed" : name, context);`,
  });
  const script = `
    import { register } from "node:module";
    import { createCredentials } from "@kc/oauth";
    import { discover } from "@kc/oauth/cloud";
    const [hooks, cloud, origin] = process.argv.slice(1);
    register(hooks);
    const credentials = createCredentials();
    const addresses = { awsInstance: origin, awsContainer: origin, awsSts: origin, google: origin };
    const { code, message } = await discover(credentials, { clouds: [cloud], addresses }).catch((error) => error);
    console.log(code, credentials.listRegistered().length, message);`;
  const args = [
    pathToFileURL(join(machine.home, "hooks.mjs")).href,
    file.includes("aws") ? "aws" : "google",
    machine.nothing.origin,
  ];
  const { stdout } = await startNode(["--input-type=module", "-e", script, ...args], { HOME: machine.home }).ended;
  expect(stdout).toMatch(new RegExp(`^MissingDependencyException 0 .*${words}`));
  expect(machine.nothing.requests).toEqual([]);
});
