import { createClient } from "@kc/http-client";
import { fork } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "undici";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, interleave, ratioRow, withVersion, type Contender } from "../../measure.js";

const CALLERS = 32;

type Get = (url: string) => Promise<unknown>;

/** Microseconds of CPU for each request, with every reply checked. */
function contender(origin: string, requests: number, get: Get): Contender {
  function sendAll(): Promise<unknown> {
    let next = 0;
    async function call(): Promise<void> {
      for (let id; (id = next++) < requests;) {
        const quote = (await get(`${origin}/quotes/${id}`)) as { id: number; ask: number };
        if (quote.id !== id || quote.ask !== 71.46) throw new Error(`Request ${id} got ${JSON.stringify(quote)}`);
      }
    }
    return Promise.all(Array.from({ length: CALLERS }, call));
  }
  return async () => {
    // Every client is slower just after the collection that precedes a round, so the first pass is not counted.
    await sendAll();
    return ((await cpuMs(sendAll)) * 1000) / requests;
  };
}

export async function run(context: Context): Promise<Row[]> {
  const server = fork(new URL("server.js", import.meta.url));
  // Neither peer reads these, so one that is set on this machine would change the work for ours alone.
  for (const name of ["http_proxy", "HTTP_PROXY"]) delete process.env[name];
  const client = createClient();
  const dispatcher = new Agent();
  try {
    const [port] = (await once(server, "message")) as [number];
    const origin = `http://127.0.0.1:${port}`;
    const requests = context.tiny ? 100 : 2400;
    context.progress(`${requests} requests a round, ${CALLERS} at a time`);
    const costs = await interleave(context, {
      ours: contender(origin, requests, async (url) => (await client.get(url)).body),
      undici: contender(origin, requests, async (url) => (await request(url, { dispatcher })).body.json()),
      fetch: contender(origin, requests, async (url) => (await fetch(url)).json()),
    });
    const common = { work: "Small JSON GET, client CPU", ours: costs.ours, unit: "µs" };
    return [
      ratioRow({ ...common, peer: `request of ${withVersion("undici")}`, theirs: costs.undici, atLeast: 1.1 }),
      ratioRow({ ...common, peer: `fetch of Node ${process.versions.node}`, theirs: costs.fetch, atLeast: 6 }),
    ];
  } finally {
    await Promise.all([client.close(), dispatcher.close()]);
    server.kill();
  }
}
