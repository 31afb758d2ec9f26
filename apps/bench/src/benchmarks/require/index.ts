import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { createLogger } from "@kc/log";
import { createLoader } from "@kc/require";
import type { Context, Row } from "../../benchmark.js";
import { heapMb, interleave } from "../../measure.js";

/** Each version holds 800 kB, so keeping even a few of them shows. */
const libraryText = (version: number) => `import type { Init } from "@kc/require";
import { rate } from "./helpers/rates.js";

const prices: number[] = new Array(100_000).fill(${version}.5);
export const quote = (): number => Math.floor(prices[0]!) * rate;

export function init({ own }: Init): void {
  own(() => prices.length);
}
`;

function createRoot(context: Context, name: string): string {
  const root = join(context.dir, name);
  mkdirSync(join(root, "helpers"), { recursive: true });
  writeFileSync(join(root, "helpers", "rates.ts"), "export const rate: number = 2;\n");
  return root;
}

async function heapAddedByReloads(root: string, reloads: number): Promise<number> {
  const file = join(root, "pricing.ts");
  writeFileSync(file, libraryText(0));
  const loader = await createLoader({ root, logger: createLogger({ level: "WARN" }) });
  const pricing = await loader.lib<{ quote(): number }>("pricing");
  const before = heapMb();
  for (let version = 1; version <= reloads; version++) {
    writeFileSync(file, libraryText(version));
    await loader.libForce("pricing");
    assert.equal(pricing.quote(), version * 2);
  }
  const added = heapMb() - before;
  await loader.close();
  return added;
}

async function startMs(...args: string[]): Promise<number> {
  const script = fileURLToPath(new URL("start.js", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [script, ...args]);
  const { ms, quotes } = JSON.parse(stdout) as { ms: number; quotes: number[] };
  assert.deepEqual(quotes, [0, 2, 4, 6, 8, 10, 12, 14, 16, 18]);
  return ms;
}

export async function run(context: Context): Promise<Row[]> {
  const reloads = context.tiny ? 10 : 1000;
  context.progress(`${reloads} reloads`);
  // Once only: a second round in this process would start from what the first left behind.
  const added = await heapAddedByReloads(createRoot(context, "reloaded"), reloads);

  context.progress("starts");
  const root = createRoot(context, "started");
  for (let i = 0; i < 10; i++) writeFileSync(join(root, `lib${i}.ts`), libraryText(i));
  const cacheDir = join(context.dir, "cache");
  const { plain, cached } = await interleave(context, {
    plain: () => startMs(root),
    cached: () => startMs(root, cacheDir),
  });
  const start = "Import the package and load ten small TypeScript libraries";
  return [
    {
      work: `Heap added by ${reloads} reloads of a changed file`,
      unit: "MB",
      samples: [added],
    },
    { work: start, unit: "ms", samples: plain },
    { work: `${start}, from cacheDir`, unit: "ms", samples: cached },
  ];
}
