import { parseArgs } from "node:util";
import { createTempDir } from "../../../test-support/temp.js";
import { auditGrants, auditJob, watchHealth, watchMemory } from "./audit.js";
import { causeOutages, keepChanging } from "./changes.js";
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

try {
  report(`Two instances take load for ${values.minutes} minutes`);
  const [grantIds, memory, healthWaitMs] = await Promise.all([
    keepChanging(world),
    watchMemory(world),
    watchHealth(world),
    askAndJudge(world),
    causeOutages(world, durationMs, report).finally(() => (world.isOver = true)),
    ...Object.keys(transports).flatMap((name) => [readAndJudge(world, 0, name), readAndJudge(world, 1, name)]),
  ]);
  report("Auditing jobs and grants");
  await auditJob(world, start, Date.now());
  await auditGrants(world, grantIds);
  for (const what of [...findings.counts.keys()].sort()) console.log(`${what}: ${findings.counts.get(what)}`);
  console.log(`memory of the first instance: ${memory}`);
  console.log(`longest wait of its health check: ${healthWaitMs} ms`);
} finally {
  world.isOver = true;
  await world.close();
}

for (const demo of world.instances) {
  if ((await demo.exited) !== 0) findings.wrong(`${demo.url} exited with ${await demo.exited}`);
}
console.log([...findings.examples, `${findings.wrongCount} wrong`].join("\n"));
if (findings.wrongCount === 0) scratch.remove();
else console.log(`The instances' logs are in ${scratch.path}`);
process.exitCode = findings.wrongCount === 0 ? 0 : 1;
