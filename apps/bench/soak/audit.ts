import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { check, fill } from "@kc/hdb";
import { median } from "../src/measure.js";
import { repeat } from "./changes.js";
import { GRANTS_PATH, type World } from "./world.js";

const MAX_HEAP_GROWTH_MB = 10;
/** The load fills the cache of decoded blocks, whose stated total comes on top of what the rest may take. */
const CACHE_MB = (256 * 2 ** 20) / 1e6;
const MAX_PEAK_MB = 500 + CACHE_MB;
/** The soak keeps both cores busy, so this allows for waiting for a processor as well. */
const MAX_HEALTH_WAIT_MS = 1000;
/** Long enough for a killed instance's runs to be taken over. */
const SETTLE_MS = 20_000;

export async function auditGrants({ instances, tokens, findings }: World, acknowledged: string[]): Promise<void> {
  findings.count("grants acknowledged", acknowledged.length);
  for (const demo of instances) {
    const stored = (await (await demo.request(GRANTS_PATH, { token: tokens.admin })).json()) as { id: string }[];
    const ids = new Set(stored.map(({ id }) => id));
    for (const id of acknowledged) if (!ids.has(id)) findings.wrong(`${demo.url} has lost the grant ${id}`);
  }
}

/** Every second must have run. One may run twice only if a crash came between its run and the record of it. */
export async function auditJob({ occurrencesFile, findings, outages }: World, start: number, end: number) {
  await sleep(SETTLE_MS);
  const runs = new Map<number, number>();
  for (const line of readFileSync(occurrencesFile, "utf8").split("\n")) runs.set(+line, (runs.get(+line) ?? 0) + 1);
  for (let time = Math.ceil(start / 1000) * 1000; time <= end; time += 1000) {
    const count = runs.get(time) ?? 0;
    const isAtCrash = [outages.database, outages.secondInstance].some((away) => away.overlaps(time, time + 2000));
    findings.count("job occurrences due");
    if (count > 1 && isAtCrash) findings.count("job occurrences repeated after a crash");
    else if (count !== 1) findings.wrong(`The occurrence of ${new Date(time).toISOString()} ran ${count} times`);
  }
}

/** Three writers have shared the sym file. The stand-in for q does not run `.Q.chk`, so that is done first. */
export async function auditDatabase({ partitions, findings }: World): Promise<void> {
  await fill(partitions.dir);
  for (const { message } of await check(partitions.dir, { deep: true })) findings.wrong(message);
}

type Memory = NodeJS.MemoryUsage & { peak: number };

/** Samples the instance that is never killed, and compares the second fifth of the run with the last. */
export async function watchMemory(world: World): Promise<string> {
  const samples: Memory[] = [];
  await repeat(world, 3000, async () => {
    const { statusCode, result } = await world.instances[0].call("soak/v1/memory");
    if (statusCode === 200) samples.push(result as Memory);
    else world.findings.wrong(`The library's endpoint answered ${statusCode}`);
  });
  const fifth = Math.ceil(samples.length / 5);
  const heapOf = (part: Memory[]) => median(part.map(({ heapUsed }) => heapUsed / 1e6));
  const [early, late] = [heapOf(samples.slice(fifth, 2 * fifth)), heapOf(samples.slice(-fifth))];
  if (!(late - early < MAX_HEAP_GROWTH_MB)) world.findings.wrong(`The heap grew by ${(late - early).toFixed(1)} MB`);
  const peak = Math.round(samples.at(-1)!.peak / 1e6);
  if (peak > MAX_PEAK_MB) world.findings.wrong(`The memory peaked at ${peak} MB`);
  return `A peak of ${peak} MB; the heap went from ${early.toFixed(1)} to ${late.toFixed(1)} MB`;
}

/** Resolves to the longest wait of a health check on the instance that is never killed. */
export async function watchHealth(world: World): Promise<number> {
  const script = join(import.meta.dirname, "health-probe.ts");
  const probe = promisify(execFile)(process.execPath, [...process.execArgv, script, world.instances[0].url]);
  const untilOver = repeat(world, 100, async () => {}).then(() => probe.child.stdin!.end());
  const [{ stdout }] = await Promise.all([probe, untilOver]);
  const longestMs = parseInt(stdout);
  if (!(longestMs <= MAX_HEALTH_WAIT_MS)) world.findings.wrong(`A health check waited ${longestMs} ms`);
  return longestMs;
}
