import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import type { Row } from "./benchmark.js";
import { summarise, toTable, type Result } from "./report.js";

const available = readdirSync(new URL("benchmarks", import.meta.url));
const USAGE = `Usage: npm run bench -- [name...] [--json] [--rounds 7] [--tiny]\nNames: ${available.join(", ")}`;

async function runInChild(name: string, tiny: boolean, rounds: number): Promise<Row[]> {
  const child = fork(new URL("run-one.js", import.meta.url), [name, tiny ? "tiny" : "full", String(rounds)], {
    execArgv: ["--expose-gc"],
    stdio: ["ignore", 2, 2, "ipc"],
    serialization: "advanced",
  });
  let rows: Row[] | undefined;
  child.once("message", (message) => (rows = message as Row[]));
  const [code] = (await once(child, "close")) as [number | null];
  if (code !== 0 || !rows) throw new Error(`The ${name} benchmark failed`);
  return rows;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      json: { type: "boolean" },
      tiny: { type: "boolean", default: false },
      rounds: { type: "string" },
      help: { type: "boolean" },
    },
  });
  if (values.help) return console.log(USAGE);
  const unknown = positionals.find((name) => !available.includes(name));
  if (unknown) throw new Error(`There is no benchmark called ${unknown}.\n${USAGE}`);
  const rounds = Number(values.rounds ?? (values.tiny ? 1 : 7));
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error(`--rounds is ${values.rounds}; give 1 or more`);

  const names = positionals.length > 0 ? positionals : available;
  const results: Result[] = [];
  for (const [index, name] of names.entries()) {
    console.error(`[${index + 1}/${names.length}] ${name}`);
    for (const row of await runInChild(name, values.tiny, rounds)) results.push(summarise(name, row));
  }

  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const machine = `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model.trim()}, ${memory}`;
  if (values.json) console.log(JSON.stringify({ machine, rounds, results }, null, 2));
  else console.log(`${machine}; ${rounds} rounds\n\n${toTable(results)}`);
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
