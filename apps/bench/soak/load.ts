import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { KdbError, toJs } from "@kc/kdb";
import { connect } from "@kc/kdb/ipc";
import type { Demo } from "../../../test-support/demo.js";
import { callOverWebSocket } from "../../../test-support/transports.js";
import { PARTITION_NAMES } from "./partitions.js";
import type { World } from "./world.js";

/** A revocation must reach every instance within this. */
const PROPAGATION_MS = 1000;

type Query = { table: string; partition: string; offset: number; limit: number };
type Reply = { statusCode: number; result?: unknown; detail?: string };
type Transport = (demo: Demo, token: string, query: Query) => Promise<Reply>;

const overIpc: Transport = async ({ port }, password, { table, partition, offset, limit }) => {
  try {
    const q = await connect({ port, password });
    const rows = await q.call(".hdb.rows", table, partition, "", "", offset, limit).finally(() => q.close());
    return { statusCode: 200, result: toJs(rows) };
  } catch (error) {
    if (!(error instanceof KdbError)) throw error;
    // kdb+ refuses a handshake by hanging up, with no reason.
    if (error.code === "AccessDeniedException") return { statusCode: 401 };
    const status = /^\d{3}/.exec(error.message)?.[0];
    if (status) return { statusCode: Number(status), detail: error.message };
    throw error;
  }
};

export const transports: Record<string, Transport> = {
  HTTP: (demo, token, query) => {
    const parameters = Object.entries(query).map(([name, value]) => `${name}=${value}`);
    return demo.call(`hdb/v1/rows?${parameters.join("&")}`, { token });
  },
  WebSocket: ({ port }, token, query) => callOverWebSocket(port, token, "api/hdb/v1/rows", query),
  IPC: overIpc,
};

function pickCaller({ tokens }: World): [name: string, token: string] {
  const name = (["reader", "reader", "reader", "visitor", "visitor", "outsider", "forger"] as const)[randomInt(7)]!;
  // The administrator's claims under someone else's signature.
  const forged = tokens.admin.replace(/[^.]+$/, tokens.outsider.split(".")[2]!);
  return [name, name === "forger" ? forged : tokens[name]];
}

function rightStatuses(world: World, caller: string, start: number): number[] {
  const { visitor, outages } = world;
  const isStorageAway = outages.database.overlaps(start) || outages.segment.overlaps(start);
  const whileAway = [...(isStorageAway ? [503] : []), ...(outages.provider.overlaps(start) ? [401, 503] : [])];
  if (caller === "reader") return [200, ...whileAway];
  if (caller === "outsider") return [403, ...whileAway];
  if (caller === "forger") return [401, ...whileAway];
  // An instance that is cut off from the database cannot hear of a change made just before.
  const isSettled = visitor && visitor.since + PROPAGATION_MS < start && !outages.database.overlaps(visitor.since);
  return [...(isSettled ? [visitor.mayRead ? 200 : 403] : [200, 403]), ...whileAway];
}

/** Reads from one instance until the run is over, and judges every answer. */
export async function readAndJudge(world: World, instance: 0 | 1, transport: string): Promise<void> {
  const { findings, partitions, outages } = world;
  while (!world.isOver) {
    const [caller, token] = pickCaller(world);
    const partition = PARTITION_NAMES[randomInt(PARTITION_NAMES.length)]!;
    const query = { table: "tick", partition, offset: randomInt(1900), limit: randomInt(1, 100) };
    const oldest = partitions.versionOf("tick", partition);
    const start = Date.now();
    const call = `${caller} over ${transport} on instance ${instance + 1}`;
    const reply = await transports[transport]!(world.instances[instance], token, query).catch((error: Error) => error);

    const isServed = !(reply instanceof Error) && reply.statusCode === 200;
    if (instance === 1 && !isServed && outages.secondInstance.overlaps(start)) {
      await sleep(100);
    } else if (reply instanceof Error) {
      findings.wrong(`${call} failed: ${reply.message}`);
    } else {
      findings.count(`calls over ${transport}`);
      findings.count(`answers with status ${reply.statusCode}`);
      if (!rightStatuses(world, caller, start).includes(reply.statusCode)) {
        findings.wrong(`${call} got ${reply.statusCode}: ${reply.detail}`);
      } else if (isServed && !partitions.areRight(reply.result, query, oldest)) {
        findings.wrong(`${call} got wrong rows: ${JSON.stringify(reply.result).slice(0, 200)}`);
      }
    }
  }
}
