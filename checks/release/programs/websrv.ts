import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { get } from "node:http";
import type { Socket } from "node:net";
import { join } from "node:path";
import { toJs } from "@kc/kdb";
import { connect } from "@kc/kdb/ipc";
import { ns } from "@kc/ns";
import { createDefaultHandler, createServer } from "@kc/websrv";
import { escapeHtml } from "@kc/websrv/markup";

const UPGRADE = {
  connection: "upgrade",
  upgrade: "websocket",
  "sec-websocket-version": "13",
  "sec-websocket-key": Buffer.alloc(16).toString("base64"),
};

export async function run(dir: string): Promise<void> {
  ns.set(".test.greet", (name: string) => escapeHtml(name));
  writeFileSync(join(dir, "page.txt"), "static");
  const server = createServer({ websocket: true, ipc: true, metrics: true });
  server.endpoints.upsert({ library: "test", version: 1, relativeUrl: "greet", targetFunc: ".test.greet" });
  server.mount("/files", createDefaultHandler({ home: dir }));
  const { url, port } = await server.listen({ port: 0 });
  const text = async (path: string) => (await fetch(url + path)).text();
  assert.match(await text("/api/test/v1/greet?name=<"), /&lt;/);
  assert.match(await text("/metrics"), /# TYPE/);
  assert.equal(await text("/files/page.txt"), "static");
  const [, socket] = (await once(get(url, { headers: UPGRADE }), "upgrade")) as [unknown, Socket];
  socket.destroy();
  const q = await connect({ port });
  assert.equal(toJs(await q.call(".test.greet", ">")), "&gt;");
  await q.close();
  await server.close();
}
