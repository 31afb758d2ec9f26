import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Context, Row } from "./benchmark.js";

/** Does one round of the work, checks its output, and returns the cost: time, CPU or memory, so lower is better. */
export type Contender = () => number | Promise<number>;

export function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

export function round(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 4 });
}

/** CPU time of this process, every thread included, in milliseconds. */
export async function cpuMs(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** The heap in use after a collection, in millions of bytes. */
export function heapMb(): number {
  if (!globalThis.gc) throw new Error("Run with --expose-gc");
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

export async function wallMs(work: () => unknown): Promise<number> {
  const before = performance.now();
  await work();
  return performance.now() - before;
}

/**
 * Runs the contenders in turn, after one round that is not counted. The order reverses each time, so that a machine
 * whose speed drifts favours none of them. It can drift within a second, so a round may be the mean of several `turns`.
 */
export async function interleave<Name extends string>(
  context: Context,
  contenders: Record<Name, Contender>,
  turns = 1,
): Promise<Record<Name, number[]>> {
  const names = Object.keys(contenders) as Name[];
  const costs = Object.fromEntries(names.map((name) => [name, Array(context.rounds).fill(0)])) as Record<
    Name,
    number[]
  >;
  for (let round = context.tiny ? 0 : -1; round < context.rounds; round++) {
    for (let turn = 0; turn < turns; turn++) {
      for (const name of names.reverse()) {
        globalThis.gc?.();
        const cost = await contenders[name]();
        if (round >= 0) costs[name][round]! += cost / turns;
      }
    }
  }
  return costs;
}

interface Comparison {
  work: string;
  peer: string;
  ours: number[];
  theirs: number[];
  /** The unit of the costs. @default "ms" */
  unit?: string;
  atLeast?: number;
}

/** How many times cheaper ours is, round by round. */
export function ratioRow({ work, peer, ours, theirs, unit = "ms", atLeast }: Comparison): Row {
  return {
    work,
    peer,
    unit: "×",
    samples: ours.map((cost, turn) => theirs[turn]! / cost),
    target: atLeast === undefined ? undefined : { atLeast },
    detail: `${round(median(ours))} against ${round(median(theirs))} ${unit}`,
  };
}

interface Growth {
  work: string;
  /** Costs at the usual size, and at ten times it. */
  usual: number[];
  tenfold: number[];
  unit?: string;
}

/** How the cost grows when the size grows ten times: 10 is linear, 1 is flat. */
export function growthRow({ work, usual, tenfold, unit = "ms" }: Growth): Row {
  return {
    work: `Growth: ${work}`,
    unit: "×",
    samples: tenfold.map((cost, turn) => cost / usual[turn]!),
    // Ten times the work, and the 10% that is noise.
    target: { atMost: 11 },
    detail: `${round(median(usual))} to ${round(median(tenfold))} ${unit}`,
  };
}

/** `pino 10.4.0`. Found by folder, because not every package exports its manifest. */
export function withVersion(name: string): string {
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const manifest = folders.map((folder) => join(folder, name, "package.json")).find((path) => existsSync(path));
  if (!manifest) throw new Error(`${name} is not installed`);
  return `${name} ${(JSON.parse(readFileSync(manifest, "utf8")) as { version: string }).version}`;
}
