import assert from "node:assert/strict";
import { createServer } from "@kc/websrv";
import type { Context, Row } from "../../benchmark.js";
import { startChild } from "../../child.js";
import { cpuMs, growthRow, heapMb, interleave, ratioRow, withVersion, type Contender } from "../../measure.js";
import { load } from "./load.js";
import type { ServerName } from "./server.js";
import { addEndpoints, ROUTED_URL } from "./work.js";

/** Microseconds of the server's CPU time for each request, round by round. */
async function serverCosts<Name extends ServerName>(context: Context, names: Name[], turns: number, url?: string) {
  const servers = await Promise.all(names.map((name) => startChild(new URL("server.js", import.meta.url), [name])));
  const requests = context.tiny ? 50 : 4_000;
  const contenders = servers.map(({ greeting: port, ask }, index) => {
    async function serve(): Promise<number> {
      const before = await ask("cpu");
      await load(port, requests, url);
      return ((await ask("cpu")) - before) / requests;
    }
    return [names[index], serve];
  });
  try {
    return await interleave(context, Object.fromEntries(contenders) as Record<Name, Contender>, turns);
  } finally {
    for (const server of servers) server.stop();
  }
}

async function speedRows(context: Context): Promise<Row[]> {
  context.progress("a small JSON endpoint");
  const { ours, withContext, fastify, bare } = await serverCosts(
    context,
    ["ours", "withContext", "fastify", "bare"],
    6,
  );
  const against = { peer: withVersion("fastify"), theirs: fastify, unit: "µs" };
  return [
    ratioRow({ work: "Small JSON endpoint with a result schema, server CPU", ours, atLeast: 0.9, ...against }),
    ratioRow({ work: "The same with log context", ours: withContext, ...against }),
    ratioRow({ work: "The limit: bare node:http, with no routing or checks", ours: bare, ...against }),
  ];
}

async function fill(count: number): Promise<{ ms: number; megabytes: number }> {
  const server = createServer();
  const before = heapMb();
  const ms = await cpuMs(() => addEndpoints(server, count));
  const megabytes = heapMb() - before;
  assert.equal(server.endpoints.list().length, count);
  await server.close();
  return { ms, megabytes };
}

async function growthRows(context: Context): Promise<Row[]> {
  context.progress("1,000 and 10,000 endpoints");
  const count = context.tiny ? 100 : 1_000;
  const growth = (cost: "ms" | "megabytes") =>
    interleave(context, {
      usual: async () => (await fill(count))[cost],
      tenfold: async () => (await fill(count * 10))[cost],
    });
  const rows = [
    growthRow({ work: "adding 1,000 endpoints", ...(await growth("ms")) }),
    growthRow({ work: "heap for 1,000 endpoints", unit: "MB", ...(await growth("megabytes")) }),
  ];
  const requests = await serverCosts(context, ["usual", "tenfold"], 3);
  return [...rows, growthRow({ work: "one request among 1,000 endpoints", unit: "µs", ...requests })];
}

async function routingRow(context: Context): Promise<Row> {
  context.progress("10 and 10,000 endpoints with path parameters");
  const { fewRoutes, manyRoutes } = await serverCosts(context, ["fewRoutes", "manyRoutes"], 3, ROUTED_URL);
  const work = "One request among 10,000 endpoints with path parameters, server CPU";
  return ratioRow({ work, peer: "10 such endpoints", ours: manyRoutes, theirs: fewRoutes, unit: "µs", atLeast: 0.9 });
}

export async function run(context: Context): Promise<Row[]> {
  return [...(await speedRows(context)), await routingRow(context), ...(await growthRows(context))];
}
