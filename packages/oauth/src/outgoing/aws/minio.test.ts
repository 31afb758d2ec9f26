import { createClient } from "@kc/http-client";
import { join } from "node:path";
import { Readable } from "node:stream";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { describeWith, programPath } from "#test-support/needs.js";
import { startOidc } from "#test-support/oidc.js";
import { tempDir } from "#test-support/temp.js";
import { createMachine } from "../cloud/testing/machine.js";
import { setUp } from "../testing/outgoing.js";
import { awkwardNames, elementsOf, escapeName, hashOf, largeFile, MEGABYTES, startStore } from "../testing/stores.js";

describeWith("minio", "MinIO", () => {
  const keys = { AccessKeyId: "kc-root", SecretAccessKey: "root/secret+key", service: "s3" };
  let minio, oidc;

  beforeAll(async () => {
    oidc = await startOidc({ accounts: { reader: ["readonly"] } });
    minio = await startStore((port, dir) => ({
      command: [programPath("minio"), "server", "--quiet", "--address", `127.0.0.1:${port}`, join(dir, "data")],
      env: {
        ...{ MINIO_UPDATE: "off", MINIO_BROWSER: "off", MINIO_CALLHOME_ENABLE: "off", MINIO_SITE_REGION: "us-east-1" },
        MINIO_ROOT_USER: keys.AccessKeyId,
        MINIO_ROOT_PASSWORD: keys.SecretAccessKey,
        MINIO_IDENTITY_OPENID_CONFIG_URL: `${oidc.issuer()}/.well-known/openid-configuration`,
        MINIO_IDENTITY_OPENID_CLIENT_ID: oidc.audience,
        MINIO_IDENTITY_OPENID_CLAIM_NAME: "groups",
      },
    }));
  });
  afterAll(() => Promise.all([minio?.close(), oidc.close()]));

  function clientWith(type, info) {
    const { credentials, client } = setUp();
    credentials.register(type, minio.url, "", info);
    return client;
  }

  async function createBucket(name) {
    const [client, bucket] = [clientWith("aws_cred", keys), `${minio.url}/${name}`];
    // The port opens before the server is ready.
    await expect.poll(async () => (await client.put(bucket)).statusCode, { timeout: 50_000 }).toBe(200);
    return { client, bucket };
  }

  test("puts, gets and lists objects with awkward names", async () => {
    const { client, bucket } = await createBucket("names");
    for (const name of awkwardNames) {
      const headers = { "x-amz-meta-note": "a  b" };
      await client.put(`${bucket}/${escapeName(name)}`, { body: name, headers, throwOnError: true });
      expect(await client.hg(`${bucket}/${escapeName(name)}`)).toBe(name);
      expect(await client.hg(`${bucket}/${encodeURIComponent(name)}`)).toBe(name);
    }
    expect(await client.hg(`${bucket}/${awkwardNames[0]}`)).toBe(awkwardNames[0]);
    const list = async (prefix) => elementsOf(await client.hg(bucket, { query: { "list-type": 2, prefix } }), "Key");
    expect((await list("")).sort()).toEqual(awkwardNames.toSorted());
    expect(await list("date=2024.01.02/a+b é")).toEqual([awkwardNames[0]]);
  });

  test("streams a large file up and down, and takes a stream of a stated length", async () => {
    const { client, bucket } = await createBucket("large");
    const file = await largeFile();
    await client.put(`${bucket}/file`, { file, throwOnError: true });
    const { path, bytes } = await client.download(`${bucket}/file`, `${file}.copy`);
    expect([bytes, await hashOf(path)]).toEqual([MEGABYTES * 1e6, await hashOf(file)]);
    await client.put(`${bucket}/stream`, { body: Readable.from(["a", "b"]), headers: { "content-length": 2 } });
    expect(await client.hg(`${bucket}/stream`)).toBe("ab");
  });

  test("refuses a wrong key", async () => {
    const { bucket } = await createBucket("guarded");
    const response = await clientWith("aws_cred", { ...keys, SecretAccessKey: "wrong" }).get(bucket);
    expect([response.statusCode, elementsOf(response.body, "Code")]).toEqual([403, ["SignatureDoesNotMatch"]]);
  });

  test("a profile that assumes a role signs with the keys that its STS gives", async () => {
    const { client, bucket } = await createBucket("assumed");
    await client.put(`${bucket}/a`, { body: "shared" });
    async function clientOf(secret) {
      const machine = await createMachine("aws", {
        ".aws/config": "[default]\nrole_arn = arn:aws:iam::123456789012:role/reader\nsource_profile = base\n",
        ".aws/credentials": `[base]\naws_access_key_id = ${keys.AccessKeyId}\naws_secret_access_key = ${secret}\n`,
      });
      await machine.discover({ AWS_ENDPOINT_URL: minio.url }, { domains: { aws: minio.url } });
      const client = createClient({ auth: machine.credentials, env: {}, service: "s3" });
      onTestFinished(client.close);
      return { client, machine };
    }
    const assumed = await clientOf(keys.SecretAccessKey);
    await expect.poll(() => assumed.client.hg(`${bucket}/a`)).toBe("shared");
    const request = {
      method: "GET",
      url: new URL(bucket),
      path: "/",
      headers: { host: "a" },
      tenant: "",
      service: "s3",
    };
    await assumed.machine.credentials.authorize(request);
    expect(request.headers.authorization).not.toContain(keys.AccessKeyId);
    expect(request.headers["x-amz-security-token"]).toMatch(/^eyJ/);
    await expect((await clientOf("wrong")).client.get(`${bucket}/a`)).rejects.toThrow(
      /Cannot get the AWS keys.*signature/i,
    );
  });

  test("its STS trades a web identity for keys that can read, and no more", async () => {
    const { client, bucket } = await createBucket("sts");
    await client.put(`${bucket}/a`, { body: "shared" });
    const web_identity_token_file = join(tempDir({ token: await oidc.token("reader") }), "token");
    const reader = clientWith("aws_sts", { token_uri: minio.url, web_identity_token_file, service: "s3" });
    await expect.poll(() => reader.hg(`${bucket}/a`)).toBe("shared");
    expect((await reader.put(`${bucket}/a`, { body: "changed" })).statusCode).toBe(403);
  });
});
