import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "@kc/websrv";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, growthRow, interleave, ratioRow, withVersion } from "../../measure.js";
import { load } from "./load.js";
import type { ServerName } from "./server.js";
import { addEndpoints } from "./work.js";

/** Requests that a server gets before the next has its turn. The machine's speed drifts within a second. */
const slice = 2_000;

async function start(name: ServerName) {
  const child = fork(new URL("server.js", import.meta.url), [name]);
  const exited = once(child, "exit").then(() => Promise.reject(new Error(`The ${name} server has exited`)));
  const next = async () => ((await Promise.race([once(child, "message"), exited])) as [number])[0];
  const cpuMicros = () => (child.send("cpu"), next());
  return { child, port: await next(), cpuMicros };
}

/** Microseconds of the server's CPU time for each request, round by round. */
async function serverCosts<Name extends ServerName>(context: Context, names: Name[], slices: number) {
  const servers = await Promise.all(names.map(start));
  const requests = context.tiny ? 50 : slice;
  const costs = names.map(() => [] as number[]);
  try {
    for (let round = context.tiny ? 1 : 0; round <= context.rounds; round++) {
      const before = await Promise.all(servers.map(({ cpuMicros }) => cpuMicros()));
      for (let turn = 0; turn < slices; turn++) {
        for (const { port } of turn % 2 ? servers.toReversed() : servers) await load(port, requests);
      }
      if (round === 0) continue;
      for (const [i, { cpuMicros }] of servers.entries()) {
        costs[i]!.push(((await cpuMicros()) - before[i]!) / (requests * slices));
      }
    }
  } finally {
    for (const { child } of servers) child.disconnect();
  }
  return Object.fromEntries(names.map((name, i) => [name, costs[i]])) as Record<Name, number[]>;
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
    ratioRow({ work: "Small JSON endpoint, server CPU", ours, atLeast: 1, ...against }),
    ratioRow({ work: "The same with log context", ours: withContext, atLeast: 0.85, ...against }),
    ratioRow({ work: "The limit: bare node:http, with no routing or checks", ours: bare, ...against }),
  ];
}

function heapUsed(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

async function fill(count: number): Promise<{ ms: number; megabytes: number }> {
  const server = createServer();
  const before = heapUsed();
  const ms = await cpuMs(() => addEndpoints(server, count));
  const megabytes = (heapUsed() - before) / 1e6;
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

export async function run(context: Context): Promise<Row[]> {
  return [...(await speedRows(context)), ...(await growthRows(context))];
}
