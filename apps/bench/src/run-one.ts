// Runs one benchmark in a process of its own, so that no other has shaped its heap or its compiled code.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Benchmark } from "./benchmark.js";

const [name, size, rounds] = process.argv.slice(2);
const url = new URL(`benchmarks/${name}/index.js`, import.meta.url);
const { run } = (await import(url.href)) as { run: Benchmark };
const dir = await mkdtemp(join(tmpdir(), "kc-bench-"));
try {
  const progress = (message: string) => void process.stderr.write(`${name}: ${message}\n`);
  const rows = await run({ tiny: size === "tiny", rounds: Number(rounds), dir, progress });
  process.send?.(rows, () => process.disconnect());
} finally {
  await rm(dir, { recursive: true, force: true });
}
