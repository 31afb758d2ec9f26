// One contender in a process of its own, so that its CPU time is the server's alone.
import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createServer } from "@kc/websrv";
import { addEndpoints, envelope, greet, url } from "./work.js";

const host = "127.0.0.1";

async function startOurs(logContext: boolean, endpoints: number): Promise<number> {
  const server = createServer({ logContext });
  addEndpoints(server, endpoints);
  return (await server.listen({ host })).port;
}

/** At its best: no logger, a synchronous handler, and a response schema for its compiled serialiser. */
async function startFastify(): Promise<number> {
  const { fastify } = await import("fastify");
  const properties = {
    success: { type: "boolean" },
    statusCode: { type: "integer" },
    url: { type: "string" },
    result: { type: "object", properties: { hello: { type: "string" } } },
  };
  const app = fastify();
  const schema = { response: { 200: { type: "object", properties } } };
  app.get<{ Querystring: { name: string } }>(`/${url}`, { schema }, (request, reply) => {
    reply.send(envelope(greet(request.query.name)));
  });
  await app.listen({ host, port: 0 });
  return (app.server.address() as AddressInfo).port;
}

/** The limit for anything built on node:http: no routing and no checks. */
async function startBare(): Promise<number> {
  const server = createHttpServer((req, res) => {
    const body = JSON.stringify(envelope(greet(req.url!.slice(req.url!.indexOf("=") + 1))));
    res.writeHead(200, { "content-type": "application/json", "content-length": String(Buffer.byteLength(body)) });
    res.end(body);
  });
  await once(server.listen(0, host), "listening");
  return (server.address() as AddressInfo).port;
}

const contenders = {
  ours: () => startOurs(false, 1),
  withContext: () => startOurs(true, 1),
  usual: () => startOurs(false, 1_000),
  tenfold: () => startOurs(false, 10_000),
  fastify: startFastify,
  bare: startBare,
};

export type ServerName = keyof typeof contenders;

process.send!(await contenders[process.argv[2] as ServerName]());
process.on("message", () => {
  const { user, system } = process.cpuUsage();
  process.send!(user + system);
});
process.on("disconnect", () => process.exit());
