import { ERROR, type Rank } from "../levels.js";
import type { LoggerOptions } from "../types.js";
import { descriptorSink, standardSink } from "./descriptor.js";
import { FileSink } from "./file.js";
import { drainAll, type Sink } from "./sink.js";
import { StreamSink } from "./stream.js";

function sinkOf(destination: NonNullable<LoggerOptions["destination"]>): Sink {
  if (typeof destination === "string") return FileSink.acquire(destination);
  if (typeof destination === "number") return descriptorSink(destination);
  // As streams, `process.stdout` and `process.stderr` lose what they hold when the process exits.
  const { fd } = destination as { fd?: unknown };
  return fd === 1 || fd === 2 ? standardSink(fd) : StreamSink.of(destination);
}

/** Where one logger's lines go, and how soon. */
export class Destination {
  readonly #maxBlockMs: number;
  readonly sinks: readonly Sink[];
  readonly #ordinary: Sink;
  readonly #errors: Sink;
  readonly #atOnce: boolean;

  constructor({ destination, sync = false }: LoggerOptions, maxBlockMs: number) {
    this.#maxBlockMs = maxBlockMs;
    this.#ordinary = destination === undefined ? standardSink(1) : sinkOf(destination);
    this.#errors = destination === undefined ? standardSink(2) : this.#ordinary;
    this.#atOnce = sync || this.#ordinary.isTerminal;
    this.sinks = [...new Set([this.#ordinary, this.#errors])];
  }

  write(rank: Rank, line: string): void {
    if (rank < ERROR) return this.#ordinary.write(line, this.#atOnce, this.#maxBlockMs);
    // What led up to an error comes out before it, also where both streams go to one place.
    drainAll();
    this.#errors.write(line, true, this.#maxBlockMs);
  }

  /** For a logger that does its own writing. */
  descriptorFor(rank: Rank): number {
    drainAll();
    return rank < ERROR ? (this.#ordinary.fd ?? 1) : (this.#errors.fd ?? 2);
  }
}
