import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createClient } from "@kc/http-client";
import { encode } from "@kc/kdb";

export async function run(): Promise<void> {
  const server = createServer(({ url }, response) => {
    if (url === "/json") response.setHeader("content-type", "application/json").end("9007199254740993");
    else response.setHeader("content-type", "application/kdb-ipc").end(encode(1.5).toString("hex"));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const client = createClient({ baseUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, proxy: false });
  assert.equal((await client.get("json")).body, 9007199254740993n);
  assert.equal((await client.get("kdb")).body, 1.5);
  await client.close();
  server.close();
}
