import { createHmac } from "node:crypto";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { describeWith, programPath } from "#test-support/needs.js";
import { setUp } from "../testing/outgoing.js";
import { awkwardNames, elementsOf, escapeName, hashOf, largeFile, MEGABYTES, startStore } from "../testing/stores.js";

const shared_key = Buffer.from("a key for tests").toString("base64");

describe("SharedKey signs", () => {
  const date = "Fri, 01 Jan 2027 00:00:00 GMT";
  const named = `x-ms-date:${date}`;

  test.each([
    [
      { workspace_id: "w" },
      "w.ods.opinsights.azure.com/api/logs?api-version=1",
      `4\napplication/json\n${named}\n/api/logs`,
    ],
    [{ id: "w" }, "w.ods.opinsights.azure.com/api/logs", `4\napplication/json\n${named}\n/api/logs`],
    [{ account_name: "w" }, "w.table.core.windows.net/t?$top=1&comp=acl", `\napplication/json\n${date}\n/w/t?comp=acl`],
    [
      { account_name: "w-secondary", sign_values: ["Content-Type"], sign_headers: ["X-Ms-Date"] },
      "w-secondary.blob.core.windows.net/c?B=2&a=%20&b=1",
      `application/json\n${named}\n/w/c\na: \nb:1,2`,
    ],
  ])("for %j", async (info, target, lines) => {
    const { credentials, intercept } = setUp();
    credentials.register("azure", "*", "", { ...info, shared_key });
    const { headers } = await intercept(`https://${target}`, { json: "é", headers: { "x-ms-date": date } }, "POST");
    const signature = createHmac("sha256", "a key for tests").update(`POST\n${lines}`).digest("base64");
    expect(headers.authorization).toBe(`SharedKey w:${signature}`);
  });
});

test("a bearer token for Azure Storage goes with a version", async () => {
  const { credentials, intercept } = setUp();
  credentials.register("oauth2", "*", "", { access_token: "t" });
  expect((await intercept("https://a.blob.core.windows.net/c")).headers).toHaveProperty("x-ms-version");
  expect((await intercept("https://a.test/c")).headers).not.toHaveProperty("x-ms-version");
});

describeWith("azurite", "Azurite", () => {
  const blob = { "x-ms-blob-type": "BlockBlob" };
  const flags = ["--inMemoryPersistence", "--disableTelemetry", "--skipApiVersionCheck", "--silent"];
  const env = { AZURITE_ACCOUNTS: `desk:${shared_key}` };
  let azurite;

  beforeAll(async () => {
    azurite = await startStore((port) => ({
      command: [process.execPath, programPath("azurite"), "--blobHost", "127.0.0.1", "--blobPort", `${port}`, ...flags],
      env,
    }));
  });
  afterAll(() => azurite?.close());

  async function createContainer(name, key = shared_key) {
    const { credentials, client } = setUp();
    credentials.register("azure", azurite.url, "", { account_name: "desk", shared_key: key });
    const container = `${azurite.url}/desk/${name}`;
    const { statusCode } = await client.put(container, { query: { restype: "container" } });
    return { client, container, statusCode };
  }

  test("puts, gets and lists blobs with awkward names and metadata", async () => {
    const { client, container } = await createContainer("names");
    const metadata = { "x-ms-meta-v1": "one", "x-ms-meta-v_": "under" };
    for (const name of awkwardNames) {
      await client.put(`${container}/${escapeName(name)}`, {
        body: name,
        headers: { ...blob, ...metadata },
        throwOnError: true,
      });
      expect(await client.get(`${container}/${escapeName(name)}`)).toMatchObject({ body: name, headers: metadata });
    }
    expect(await client.hg(`${container}/${awkwardNames[0]}`, { headers: { range: "bytes=0-3" } })).toBe("date");
    const list = async (prefix) =>
      elementsOf(await client.hg(container, { query: { restype: "container", comp: "list", prefix } }), "Name");
    expect((await list(undefined)).sort()).toEqual(awkwardNames.toSorted());
    expect(await list("date=2024.01.02/a+b é")).toEqual([awkwardNames[0]]);
  });

  test("streams a large file up and down", async () => {
    const { client, container } = await createContainer("large");
    const file = await largeFile();
    await client.put(`${container}/file`, { file, headers: blob, throwOnError: true });
    const { path, bytes } = await client.download(`${container}/file`, `${file}.copy`);
    expect([bytes, await hashOf(path)]).toEqual([MEGABYTES * 1e6, await hashOf(file)]);
  });

  test("signs for its table service too", async () => {
    const program = programPath("azurite").replace(/blob$/, "table");
    const tables = await startStore((port) => ({
      command: [process.execPath, program, "--tableHost", "127.0.0.1", "--tablePort", `${port}`, ...flags],
      env,
    }));
    onTestFinished(tables.close);
    const { credentials, client } = setUp();
    const options = { json: { TableName: "orders" }, headers: { accept: "application/json;odata=nometadata" } };
    async function createTable(key) {
      credentials.register("azure", tables.url, "", { account_name: "desk", shared_key: key, service: "table" });
      return (await client.post(`${tables.url}/desk/Tables`, options)).statusCode;
    }
    expect([await createTable("d3Jvbmc="), await createTable(shared_key)]).toEqual([403, 201]);
  });

  test("refuses a wrong key", async () => {
    expect((await createContainer("guarded", "d3Jvbmc=")).statusCode).toBe(403);
    expect((await createContainer("guarded")).statusCode).toBe(201);
  });
});
