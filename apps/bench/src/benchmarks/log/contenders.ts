import assert from "node:assert/strict";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { userInfo } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createLogger, type LoggerOptions } from "@kc/log";
import pino from "pino";
import { cpuMs, type Contender } from "../../measure.js";

export interface Work {
  file: string;
  lines: number;
  /** How many lines are logged in each turn of the event loop. */
  burst: number;
}

/** pino needs paths, so it gets the commonest of the keys that @kc/log masks, at the top and one level down. */
const MASKED = ["password", "secret", "token", "authorization", "cookie"].flatMap((key) => [key, `*.${key}`]);
const TABLES = ["trade", "quote", "order"];

/** Nanoseconds of CPU time for each line, up to the moment that the last is in the file. */
async function measure(work: Work, logRange: (from: number, to: number) => void, finish: () => unknown) {
  const { file, lines, burst } = work;
  const cost = await cpuMs(async () => {
    for (let from = 0; from < lines; from += burst) {
      logRange(from, Math.min(from + burst, lines));
      await nextTurn();
    }
    await finish();
  });
  const written = readFileSync(file, "latin1").trimEnd().split("\n");
  rmSync(file);
  assert.equal(written.length, lines);
  assert.ok(written.every((line, i) => line.includes(`Loaded ${i} rows from ${TABLES[i % 3]}`)));
  return (cost * 1e6) / lines;
}

export function ours(work: Work, options: LoggerOptions): Contender {
  return () => {
    const log = createLogger({ destination: work.file, env: {}, argv: [], ...options });
    const logRange = (from: number, to: number) => {
      for (let i = from; i < to; i++) log.info("Loaded {} rows from {}", i, TABLES[i % 3]);
    };
    return measure(work, logRange, log.close);
  };
}

/** pino measures its whole buffer again for each line, so a `minLength` above 2 KB only slows it. */
export function theirs(work: Work, { buffered }: { buffered: boolean }): Contender {
  return () => {
    const destination = pino.destination({ dest: work.file, sync: true, minLength: buffered ? 2048 : 0 });
    const log = pino({ redact: MASKED }, destination);
    const logRange = (from: number, to: number) => {
      for (let i = from; i < to; i++) log.info("Loaded %d rows from %s", i, TABLES[i % 3]);
    };
    return measure(work, logRange, () => {
      const closed = once(destination, "close");
      destination.end();
      return closed;
    });
  };
}

/** The limit when each line is a write: a line as long as ours, with nothing worked out. */
export function bareWrites(work: Work): Contender {
  return () => {
    const file = openSync(work.file, "a");
    const head = `2026.01.02 09:30:00.000 INFO  pid-${process.pid} ${userInfo().username} 0`;
    const logRange = (from: number, to: number) => {
      for (let i = from; i < to; i++) writeSync(file, `${head} Loaded ${i} rows from ${TABLES[i % 3]}\n`);
    };
    return measure(work, logRange, () => closeSync(file));
  };
}

/** Nanoseconds for a call below the level. Each has a loop of its own, so that neither shapes the other's code. */
export function disabled(calls: number): Record<"ours" | "theirs", Contender> {
  const destination = { write: () => assert.fail("A disabled call wrote a line") };
  const kc = createLogger({ destination, sync: true, env: {}, argv: [] });
  const peer = pino(destination);
  const perCall = async (loop: () => void) => {
    const cost = await cpuMs(loop);
    assert.equal(kc.dropped, 0);
    return (cost * 1e6) / calls;
  };
  const ourLoop = () => {
    for (let i = 0; i < calls; i++) kc.debug("Loaded {} rows from {}", i, "trade");
  };
  const theirLoop = () => {
    for (let i = 0; i < calls; i++) peer.debug("Loaded %d rows from %s", i, "trade");
  };
  return { ours: () => perCall(ourLoop), theirs: () => perCall(theirLoop) };
}
