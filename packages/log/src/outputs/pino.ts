import { parseJson, stringifyJson } from "@kc/internal";
import type { Logger as Pino } from "pino";
import { loadPino } from "../lazy.js";
import { FATAL, TRACE, type Rank } from "../levels.js";
import { toJson } from "../values/json.js";
import { Mask } from "../values/mask.js";

export type PinoRecord = Record<string, unknown>;

/** A rank past FATAL is `silent`. */
export const PINO_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;

/** `pino.symbols` has these keys, but an instance may come from another copy of pino, whose symbols differ. */
export function replaceStringifier(
  pino: Pino,
  name: "stringify" | "stringifySafe",
  write: (value: unknown) => unknown,
) {
  for (let holder: object | null = pino; holder; holder = Reflect.getPrototypeOf(holder)) {
    const key = Object.getOwnPropertySymbols(holder).find(({ description }) => description === `pino.${name}`);
    if (key) return void Reflect.set(pino, key, write);
  }
}

/**
 * A real pino instance, whose finished records come to `write`. They can be masked only when they are whole, since pino
 * writes the bindings of a child, such as pino-http's request, without calling any hook.
 */
export function createPinoFront(write: (rank: Rank, record: PinoRecord) => void, flush: () => Promise<void>): Pino {
  const stream = {
    [Symbol.for("pino.metadata")]: true,
    lastLevel: 0,
    write(line: string) {
      const record = parseJson(line, { maxDigits: Infinity }) as PinoRecord;
      if (record.level === stream.lastLevel) delete record.level;
      // A custom level counts as the standard one below it.
      write(Math.min(Math.max(Math.floor(stream.lastLevel / 10) - 1, TRACE), FATAL) as Rank, record);
    },
    flush: (done: () => void) => void flush().then(done),
  };
  const pino = loadPino()({ base: null, timestamp: false }, stream);
  // Nothing is hidden yet, since the whole record is searched for each secret later.
  replaceStringifier(pino, "stringify", (value) => stringifyJson(toJson(value, new Mask(() => false))));
  return pino;
}
