// Callers who take more than their share, and one who must not suffer for it.
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { repeat } from "./changes.js";
import { anyPartition, attempt, rowsByDay, totalsBySymbol } from "./questions.js";
import type { World } from "./world.js";

/** This is more than the demo runs and queues together. */
const GREEDY_CALLS = 120;
/** It then hangs up on those that are left. */
const GREEDY_MS = 10_000;
const MAX_MODEST_WAIT_MS = 5000;
const STALLED_CALLERS = 100;
/** The demo allows a request 30 seconds to arrive. */
const MAX_STALL_MS = 35_000;
const STALLED_BODIES = [
  { path: "api/hdb/v1/query", type: "application/json", bytes: 1_000_000 },
  { path: "api/v2/admin/grants", type: "application/json", bytes: 1_000_000 },
  { path: "api/soak/v1/length", type: "text/plain", bytes: 1_000_000 },
  { path: "download/export.csv", type: "application/x-www-form-urlencoded", bytes: 100_000 },
];
const FILLER = Buffer.alloc(1_000_000, " ");

/** The greedy user may be turned away, but what it is given must be right. */
function beGreedy(world: World): Promise<void> {
  async function ask(): Promise<void> {
    const signal = AbortSignal.timeout(GREEDY_MS);
    await attempt(world, "greedy queries", () => totalsBySymbol(world, world.tokens.greedy, { signal }), {
      mayBeBusy: true,
    });
  }
  return repeat(world, 20_000, () => Promise.all(Array.from({ length: GREEDY_CALLS }, ask)));
}

function beModest(world: World): Promise<void> {
  return repeat(world, 250, () =>
    attempt(world, "modest queries", async () => {
      const start = Date.now();
      const fault = await rowsByDay(world, world.tokens.modest, [anyPartition()]);
      const waited = Date.now() - start;
      if (fault !== undefined || world.isAnythingAway(start)) return fault;
      world.findings.note("longest wait of the modest user", waited);
      return waited > MAX_MODEST_WAIT_MS ? `it took ${waited} ms` : undefined;
    }),
  );
}

/** Sends all of a body but its last byte, with no token. The server must hang up in time, and must not serve it. */
async function stall(world: World, caller: number): Promise<void> {
  const { path, type, bytes } = STALLED_BODIES[caller % STALLED_BODIES.length]!;
  const socket = connect(world.instances[0].port, "127.0.0.1");
  // The interim reply restarts the socket's timer, so that the wait to be accepted is not counted.
  const head = ["host: 127.0.0.1", "expect: 100-continue", `content-type: ${type}`, `content-length: ${bytes}`];
  socket.write([`POST /${path} HTTP/1.1`, ...head, "", ""].join("\r\n"));
  socket.write(FILLER.subarray(0, bytes - 1));
  let reply = "";
  socket.setEncoding("latin1").on("data", (text: string) => (reply += text));
  socket.setTimeout(MAX_STALL_MS, () => ((reply = "no end"), socket.destroy()));
  await once(socket, "close").catch(() => {});
  if (/^(HTTP.1.1 100 Continue\s+)?(HTTP.1.1 (401|408|503) |$)/.test(reply))
    world.findings.count("unfinished bodies cut off");
  else world.findings.wrong(`An unfinished body for ${path} got ${reply.slice(0, 200)}`);
}

export function crowd(world: World): Promise<unknown> {
  const stallers = Array.from({ length: STALLED_CALLERS }, async (_, caller) => {
    await sleep(50 * caller);
    await repeat(world, 5000, () => stall(world, caller));
  });
  return Promise.all([beGreedy(world), beModest(world), ...stallers]);
}
