import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

/** The build moves this shared file to a chunk at the top of dist. */
const DIST = import.meta.dirname.replace(/[\\/]benchmarks[\\/]demo$/, "");
const MAIN = join(DIST, "../../demo/dist/main.js");
const CACHE = join(MAIN, "../../node_modules/.cache/kc-demo");
const METER = pathToFileURL(join(DIST, "benchmarks/demo/meter.js")).href;

export interface Usage {
  cpuMs: number;
  peakMb: number;
}

export interface RunningDemo {
  url: string;
  /** From its launch until it listened. */
  readyMs: number;
  usage: () => Promise<Usage>;
}

/** Starts the demo as for the first time, with no library compiled, lets `use` call it, and stops it. */
export async function runDemo<Result>(args: string[], use: (demo: RunningDemo) => Result | Promise<Result>) {
  rmSync(CACHE, { recursive: true, force: true });
  const start = performance.now();
  const child = spawn(process.execPath, ["--import", METER, MAIN, "--port", "0", ...args], {
    env: {},
    stdio: ["ignore", "pipe", "inherit", "ipc"],
  });
  const closed = once(child, "close");
  const usage = async () => (child.send("usage"), ((await once(child, "message")) as [Usage])[0]);
  let result: Result | undefined;
  for await (const line of createInterface(child.stdout!)) {
    const url = /Listening \[ URL: (\S+)/.exec(line)?.[1];
    if (!url) continue;
    try {
      result = await use({ url, readyMs: performance.now() - start, usage });
    } finally {
      child.kill();
    }
  }
  assert.deepEqual(await closed, [0, null]);
  return result!;
}
