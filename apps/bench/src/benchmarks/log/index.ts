import { join } from "node:path";
import type { Context, Row } from "../../benchmark.js";
import { interleave, ratioRow, withVersion } from "../../measure.js";
import { bareWrites, disabled, ours, theirs } from "./contenders.js";

const PATTERN = "%d %t %l %p %u %h %m";
const WITH_SOURCE = "%d %t %l %p %u %h %T %m";

export async function run(context: Context): Promise<Row[]> {
  const file = join(context.dir, "bench.log");
  const each = { file, lines: context.tiny ? 500 : 30_000, burst: Infinity };
  const bulk = { ...each, lines: context.tiny ? 500 : 100_000 };
  const bursts = { ...bulk, burst: 100 };

  context.progress("a write for each line");
  const sync = await interleave(
    context,
    {
      text: ours(each, { sync: true }),
      pattern: ours(each, { sync: true, format: PATTERN }),
      source: ours(each, { sync: true, format: WITH_SOURCE }),
      json: ours(each, { sync: true, output: "json" }),
      pino: theirs(each, { buffered: false }),
      bare: bareWrites(each),
    },
    4,
  );
  context.progress("buffered");
  const buffered = await interleave(context, {
    text: ours(bulk, {}),
    source: ours({ ...bulk, lines: each.lines }, { format: WITH_SOURCE }),
    json: ours(bulk, { output: "json" }),
    pino: theirs(bulk, { buffered: true }),
  });
  context.progress("bursts");
  const burst = await interleave(context, { text: ours(bursts, {}), pino: theirs(bursts, { buffered: false }) }, 2);
  context.progress("disabled calls");
  const off = await interleave(context, disabled(context.tiny ? 1e6 : 3e7));

  const pino = withVersion("pino");
  const own = "our default line";
  const row = (work: string, peer: string, ours: number[], theirs: number[], atLeast?: number) =>
    ratioRow({ work, peer, ours, theirs, atLeast, unit: "ns" });
  return [
    row("Text line to a file, both writing each line", pino, sync.text, sync.pino),
    row("The limit: a bare writeSync of a line as long", pino, sync.bare, sync.pino),
    row("Text line to a file, both buffering", pino, buffered.text, buffered.pino),
    row("Text lines in bursts of 100, each at its defaults", pino, burst.text, burst.pino, 2.5),
    row("JSON line, both writing each line", pino, sync.json, sync.pino, 0.95),
    row("JSON line, both buffering", pino, buffered.json, buffered.pino, 0.95),
    row("Disabled call", pino, off.ours, off.theirs),
    row("The default line as a pattern", own, sync.pattern, sync.text),
    row("With %T, both writing each line", own, sync.source, sync.text),
    row("With %T, both buffering", own, buffered.source, buffered.text),
  ];
}
