import { createRequire } from "node:module";
import { codeOf, messageOf } from "@kc/internal";
import { CronError } from "../errors.js";

export type Pg = (typeof import("pg"))["default"];
export type Graphile = typeof import("graphile-worker");

export interface Peers {
  readonly pg: Pg;
  readonly graphile: Graphile;
}

/** queue.ts relies on details that graphile-worker does not promise, so only these versions are used. */
const TESTED_VERSIONS = ["0.17.3"];
const INSTALL = `npm install pg@8 graphile-worker@${TESTED_VERSIONS.at(-1)}`;

async function graphileVersion(): Promise<string> {
  try {
    return (createRequire(import.meta.url)("graphile-worker/package.json") as { version: string }).version;
  } catch {
    // A bundle has no manifest to read.
    return (await import("graphile-worker/dist/version.js")).version;
  }
}

async function importPeers(): Promise<Peers> {
  try {
    return { pg: (await import("pg")).default, graphile: await import("graphile-worker") };
  } catch (cause) {
    const remedy = codeOf(cause)?.endsWith("MODULE_NOT_FOUND")
      ? `Run: ${INSTALL}`
      : `They failed to load: ${messageOf(cause)}. In a bundle, add --external:pg --external:graphile-worker`;
    throw new CronError("MissingDependencyException", `@kc/cron/postgres needs pg and graphile-worker. ${remedy}`, {
      cause,
    });
  }
}

/** Loaded on demand, so that this entry can be imported without them. */
export async function loadPeers(): Promise<Peers> {
  const peers = await importPeers();
  const version = await graphileVersion();
  if (TESTED_VERSIONS.includes(version)) return peers;
  const problem = `graphile-worker ${version} is installed, and @kc/cron has been tested only with ${TESTED_VERSIONS.join(", ")}`;
  throw new CronError("UnsupportedVersionException", `${problem}. Upgrade @kc/cron, or run: ${INSTALL}`);
}
