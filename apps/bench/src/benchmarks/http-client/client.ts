// One contender. Asked for a number of requests, it answers with the microseconds of CPU time that each took.
import { createClient } from "@kc/http-client";
import { Agent, request } from "undici";
import { cpuMs } from "../../measure.js";

const CALLERS = 32;
const [name, origin] = process.argv.slice(2) as [ClientName, string];

// Neither peer reads these, so one that is set on this machine would change the work for ours alone.
for (const variable of ["http_proxy", "HTTP_PROXY"]) delete process.env[variable];
const client = createClient();
const dispatcher = new Agent();

/** The limit for anything built on undici: no timeout, retry, redirect, proxy or check. */
function dispatch(path: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    dispatcher.dispatch(
      { origin, path, method: "GET" },
      {
        onRequestStart() {},
        onResponseData: (_, chunk) => void chunks.push(chunk),
        onResponseEnd: () => resolve(JSON.parse(Buffer.concat(chunks).toString())),
        onResponseError: (_, error) => reject(error),
      },
    );
  });
}

const contenders = {
  ours: async (path: string) => (await client.get(origin + path)).body,
  undici: async (path: string) => (await request(origin + path, { dispatcher })).body.json(),
  fetch: async (path: string) => (await fetch(origin + path)).json(),
  bare: dispatch,
};

export type ClientName = keyof typeof contenders;

async function sendAll(requests: number): Promise<void> {
  let next = 0;
  async function call(): Promise<void> {
    for (let id; (id = next++) < requests;) {
      const quote = (await contenders[name](`/quotes/${id}`)) as { id: number; ask: number };
      if (quote.id !== id || quote.ask !== 71.46) throw new Error(`Request ${id} got ${JSON.stringify(quote)}`);
    }
  }
  await Promise.all(Array.from({ length: CALLERS }, call));
}

process.on("message", (requests: number) => {
  void cpuMs(() => sendAll(requests)).then((cost) => process.send!((cost * 1000) / requests));
});
process.on("disconnect", () => process.exit());
process.send!(0);
