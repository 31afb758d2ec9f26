import { CronError } from "../errors.js";

export type Pg = (typeof import("pg"))["default"];
export type Graphile = typeof import("graphile-worker");

export interface Peers {
  readonly pg: Pg;
  readonly graphile: Graphile;
}

/** Loaded on demand, so that this entry can be imported without them. */
export async function loadPeers(): Promise<Peers> {
  try {
    return { pg: (await import("pg")).default, graphile: await import("graphile-worker") };
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw cause;
    const message = "@kc/cron/postgres needs pg and graphile-worker. Run: npm install pg@8 graphile-worker@0.17";
    throw new CronError("MissingDependencyException", message, { cause });
  }
}
