// A tickerplant that only sends what it has prepared, so that it never holds its subscriber back. It writes a log of
// one-row updates and sends its port. It then answers each request of its parent:
//   a number     publishes that many one-row updates, and answers once they are sent
//   "logged"     tells the next subscriber of the whole log, and "empty" of none of it
//   a URL        starts to ask it for its health, and "stop" answers with the longest wait
import { once } from "node:events";
import { appendFileSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { encode, k } from "@kc/kdb";

const [log, size] = process.argv.slice(2) as [string, string];
const BLOCK_ROWS = 10_000;
const HEADER_BYTES = 8;
const TYPES = { time: "timespan", sym: "symbol", price: "float", size: "long" } as const;

let seed = 1;
const random = (below: number) => (seed = (seed * 48_271) % 2_147_483_647) % below;
const trades = Array.from({ length: BLOCK_ROWS }, () => {
  const sym = `S${String(Math.floor(500 * (random(1000) / 1000) ** 3)).padStart(3, "0")}`;
  return k.table([{ time: 0, sym, price: (5000 + random(10_000)) / 100, size: 1 + random(1000) }], TYPES);
});
const update = (data: unknown) => encode([k.symbol("upd"), k.symbol("trade"), data]);
const published = Buffer.concat(trades.map(update));
const logged = trades.map((row) => update(k.list(row.columns.map((name) => row.column(name).at(0)))));

/** Where a logged row has its time: after the header, the list's head, both names, another head and the type. */
const TIME_AT = HEADER_BYTES + 6 + 5 + 7 + 6 + 1;
const STEP_NANOS = (6.5 * 3600e9) / Number(size);
writeFileSync(log, Buffer.from("ff01000000000000", "hex"));
for (let row = 0; row < Number(size); row += BLOCK_ROWS) {
  logged.forEach((message, i) =>
    message.writeBigInt64LE(BigInt(Math.floor(9.5 * 3600e9 + (row + i) * STEP_NANOS)), TIME_AT),
  );
  appendFileSync(log, Buffer.concat(logged.map((message) => message.subarray(HEADER_BYTES))));
}

let subscriber: Socket;
let count = 0;
const server = createServer((socket) => {
  subscriber = socket.on("error", () => {});
  socket.once("data", () => {
    socket.write(Buffer.of(3));
    const schemas = k.list([k.list([k.symbol("trade"), k.table([], TYPES)])]);
    const state = k.list([k.long(count), k.symbol(`:${log}`)]);
    socket.on("data", () => socket.write(encode(k.list([schemas, state]), { messageType: "response" })));
  });
});
await once(server.listen(0, "127.0.0.1"), "listening");

let isProbing = false;
let probing = Promise.resolve(0);

async function probe(url: string): Promise<number> {
  let longest = 0;
  while (isProbing) {
    const start = performance.now();
    await (await fetch(url)).text();
    longest = Math.max(longest, performance.now() - start);
    await sleep(20);
  }
  return longest;
}

async function answer(request: number | string): Promise<number> {
  if (typeof request === "number") {
    for (let row = 0; row < request; row += BLOCK_ROWS) {
      if (!subscriber.write(published)) await once(subscriber, "drain");
    }
  } else if (request === "stop") {
    isProbing = false;
    return probing;
  } else if (request.startsWith("http")) {
    // The first call also loads `fetch`.
    await (await fetch(request)).text();
    isProbing = true;
    probing = probe(request);
  } else count = request === "logged" ? Number(size) : 0;
  return 0;
}

process.on("message", (request: number | string) => void answer(request).then((reply) => process.send!(reply)));
process.on("disconnect", () => process.exit());
process.send!((server.address() as AddressInfo).port);
