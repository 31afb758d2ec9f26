import { parseArgs } from "node:util";
import { createTempDir } from "../../../test-support/temp.js";
import { auditDatabase, auditGrants, auditJob, watchHealth, watchMemory } from "./audit.js";
import { causeOutages, keepChanging } from "./changes.js";
import { crowd } from "./crowd.js";
import { keepPublishing } from "./feed.js";
import { readAndJudge, transports } from "./load.js";
import { askAndJudge } from "./questions.js";
import { createWorld } from "./world.js";

const { values } = parseArgs({ options: { minutes: { type: "string", default: "5" } } });
const durationMs = Number(values.minutes) * 60_000;
if (!(durationMs >= 120_000)) throw new Error(`--minutes is ${values.minutes}; give 2 or more`);

const scratch = createTempDir();
const world = await createWorld(scratch.path);
const { findings } = world;
const start = Date.now();
const report = (event: string) => console.error(`${Math.round((Date.now() - start) / 1000)} s: ${event}`);

/** Prints the table that docs/soak.md has. */
function printResult(memory: string, healthWaitMs: number): void {
  const n = (what: string) => (findings.counts.get(what) ?? 0).toLocaleString("en");
  const status = (code: number) => n(`answers with status ${code}`);
  const rows = {
    Measure: "Result",
    "---": "---",
    "Pages asked for": `${n("calls over HTTP")} over HTTP, ${n("calls over WebSocket")} over WebSocket and ${n("calls over IPC")} over IPC`,
    "Answers to those": `${status(200)} with rows, ${status(403)} denied, ${status(401)} unauthenticated and ${status(503)} unavailable`,
    "Totals of trades": `${n("grouped queries")} by query, ${n("SQL statements")} by SQL and ${n("counts by day")} counts by day`,
    "Live rows": `${n("live rows published")} over ${n("days ended and saved")} ends of day; ${n("totals of live rows")} totals checked`,
    Merges: `${n("merges")}; ${n("totals of merged rows")} totals checked`,
    Exports: `${n("exports to a slow reader")} read slowly to the end and ${n("exports to a reader that vanishes")} abandoned`,
    "The greedy user": `${n("greedy queries")} answered, ${n("greedy queries turned away")} turned away and ${n("greedy queries abandoned")} abandoned`,
    "The modest user": `${n("modest queries")} answered; the longest wait was ${findings.longest.get("longest wait of the modest user")} ms`,
    "Queries and exports refused in outages": n("refused in an outage"),
    "Unfinished bodies cut off": n("unfinished bodies cut off"),
    "Tables replaced": `${n("partitions of tick replaced")} of ticks and ${n("partitions of trade replaced")} of trades`,
    "Code and keys": `${n("library saves")} saves, ${n("library reloads")} reloads and ${n("key rotations")} new keys`,
    Grants: `${n("grants acknowledged")} acknowledged and ${n("grants revoked")} revoked`,
    "Job occurrences": `${n("job occurrences due")}, of which ${n("job occurrences repeated after a crash")} ran again after a crash`,
    "Longest wait of a health check": `${healthWaitMs} ms`,
    Memory: memory,
  };
  for (const [measure, result] of Object.entries(rows)) console.log(`| ${measure} | ${result} |`);
}

try {
  report(`Two instances take load for ${values.minutes} minutes`);
  const [grantIds, memory, healthWaitMs] = await Promise.all([
    keepChanging(world),
    watchMemory(world),
    watchHealth(world),
    askAndJudge(world),
    keepPublishing(world),
    crowd(world),
    causeOutages(world, durationMs, report).finally(() => (world.isOver = true)),
    ...Object.keys(transports).flatMap((name) => [readAndJudge(world, 0, name), readAndJudge(world, 1, name)]),
  ]);
  report("Auditing jobs, grants and the database");
  await auditJob(world, start, start + durationMs);
  await auditGrants(world, grantIds);
  await auditDatabase(world);
  printResult(memory, healthWaitMs);
} finally {
  world.isOver = true;
  await world.close();
}

for (const demo of world.instances) {
  if ((await demo.exited) !== 0) findings.wrong(`${demo.url} exited with ${await demo.exited}`);
}
console.log(`${findings.wrongCount} wrong`);
if (findings.wrongCount === 0) scratch.remove();
else console.log(`The instances' logs are in ${scratch.path}`);
process.exitCode = findings.wrongCount === 0 ? 0 : 1;
