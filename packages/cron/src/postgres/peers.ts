import { codeOf, messageOf } from "@kc/internal";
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
    const remedy = codeOf(cause)?.endsWith("MODULE_NOT_FOUND")
      ? "Run: npm install pg@8 graphile-worker@0.17"
      : `They failed to load: ${messageOf(cause)}. In a bundle, add --external:pg --external:graphile-worker`;
    throw new CronError("MissingDependencyException", `@kc/cron/postgres needs pg and graphile-worker. ${remedy}`, {
      cause,
    });
  }
}
