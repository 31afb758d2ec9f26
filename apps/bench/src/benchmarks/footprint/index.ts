import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Context, Row } from "../../benchmark.js";
import { interleave, ratioRow, round, withVersion } from "../../measure.js";
import { installedSize } from "./installed-size.js";

/** Each package, and the library that a team would otherwise install for the nearest job. */
const RIVALS: [ours: string, rival?: string][] = [
  ["@kc/ns"],
  ["@kc/log", "pino"],
  ["@kc/kdb", "node-q"],
  ["@kc/hdb"],
  ["@kc/require", "jiti"],
  ["@kc/file", "fast-glob"],
  ["@kc/cron", "croner"],
  ["@kc/http-client", "undici"],
  ["@kc/websrv", "fastify"],
  ["@kc/oauth", "openid-client"],
];

const MAX_LOG_MB = 2;

function importMs(name: string): number {
  const script = fileURLToPath(new URL("import-one.js", import.meta.url));
  return Number(execFileSync(process.execPath, [script, name], { encoding: "utf8" }));
}

function describeSize({ bytes, packages }: ReturnType<typeof installedSize>): string {
  return `${round(bytes / 1e6)} MB in ${packages} ${packages === 1 ? "package" : "packages"}`;
}

function sizeRow(name: string, rival: string | undefined): Row {
  const size = installedSize(name);
  return {
    work: `Installed size of ${name}`,
    peer: rival && withVersion(rival),
    unit: "MB",
    samples: [size.bytes / 1e6],
    target: name === "@kc/log" ? { atMost: MAX_LOG_MB } : undefined,
    detail: describeSize(size) + (rival ? ` against ${describeSize(installedSize(rival))}` : ""),
  };
}

async function importRow(context: Context, name: string, rival: string | undefined): Promise<Row> {
  const work = `Importing ${name}, CPU`;
  const ours = () => importMs(name);
  if (!rival) return { work, unit: "ms", samples: (await interleave(context, { ours })).ours };
  const costs = await interleave(context, { ours, theirs: () => importMs(rival) });
  return ratioRow({ work, peer: withVersion(rival), ...costs });
}

export async function run(context: Context): Promise<Row[]> {
  const rows = RIVALS.map(([name, rival]) => sizeRow(name, rival));
  for (const [name, rival] of RIVALS) {
    context.progress(`importing ${name}`);
    rows.push(await importRow(context, name, rival));
  }
  return rows;
}
