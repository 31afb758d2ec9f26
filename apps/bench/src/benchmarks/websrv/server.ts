// One contender in a process of its own, so that its CPU time is the server's alone.
import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createServer } from "@kc/websrv";
import { addEndpoints, addRoutes, envelope, greet, URL } from "./work.js";

const HOST = "127.0.0.1";

async function startOurs(logContext: boolean, endpoints: number, add = addEndpoints): Promise<number> {
  const server = createServer({ logContext });
  add(server, endpoints);
  return (await server.listen({ host: HOST })).port;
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
  app.get<{ Querystring: { name: string } }>(`/${URL}`, { schema }, (request, reply) => {
    reply.send(envelope(greet(request.query.name)));
  });
  await app.listen({ host: HOST, port: 0 });
  return (app.server.address() as AddressInfo).port;
}

/** The limit for anything built on node:http: no routing and no checks. */
async function startBare(): Promise<number> {
  const server = createHttpServer((req, res) => {
    const body = JSON.stringify(envelope(greet(req.url!.slice(req.url!.indexOf("=") + 1))));
    res.writeHead(200, { "content-type": "application/json", "content-length": String(Buffer.byteLength(body)) });
    res.end(body);
  });
  await once(server.listen(0, HOST), "listening");
  return (server.address() as AddressInfo).port;
}

const contenders = {
  ours: () => startOurs(false, 1),
  withContext: () => startOurs(true, 1),
  usual: () => startOurs(false, 1_000),
  tenfold: () => startOurs(false, 10_000),
  fewRoutes: () => startOurs(false, 10, addRoutes),
  manyRoutes: () => startOurs(false, 10_000, addRoutes),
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
