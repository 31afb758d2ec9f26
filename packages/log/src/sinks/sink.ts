import { writeSync } from "node:fs";
import { escapeName, messageOf } from "@kc/internal";

const MAX_BUFFER_LENGTH = 16 * 1024;

/** Every sink that holds lines, in the order that they got their first. */
const waiting = new Set<Sink>();
let isScheduled = false;
let isWatchingExit = false;

export function drainAll(): void {
  if (waiting.size > 0) for (const sink of [...waiting]) sink.drain();
}

function endTurn(): void {
  isScheduled = false;
  drainAll();
}

/** A listener added once the exit has begun is never called, and only this property tells of that. */
const isExiting = () => (process as { _exiting?: boolean })._exiting === true;

function drainLater(sink: Sink): void {
  waiting.add(sink);
  if (!isWatchingExit) process.prependListener("exit", drainAll);
  if (!isScheduled) setImmediate(endTurn);
  isWatchingExit = isScheduled = true;
}

export function countLines(text: string): number {
  return text.split("\n").length - 1;
}

/** Collects lines, so that a burst costs one write, and keeps count of those that could not be written. */
export abstract class Sink {
  readonly #name: string;
  dropped = 0;
  /** That of the logger which wrote last, since loggers share a sink. */
  protected maxBlockMs = 0;
  #buffer = "";
  #hasComplained = false;

  constructor(name: string) {
    this.#name = name;
  }

  /** The descriptor, if there is one. */
  abstract readonly fd: number | undefined;
  abstract readonly isTerminal: boolean;

  /** Never throws. */
  protected abstract send(text: string): void;

  write(line: string, atOnce: boolean, maxBlockMs: number): void {
    this.maxBlockMs = maxBlockMs;
    if (this.#buffer !== "") {
      this.#buffer += line;
      if (atOnce || this.#buffer.length >= MAX_BUFFER_LENGTH) this.drain();
    } else if (atOnce || line.length >= MAX_BUFFER_LENGTH || isExiting()) {
      this.send(line);
    } else {
      this.#buffer = line;
      drainLater(this);
    }
  }

  drain(): void {
    const text = this.#buffer;
    this.#buffer = "";
    waiting.delete(this);
    if (text !== "") this.send(text);
  }

  async flush(): Promise<void> {
    this.drain();
  }

  reopen(): void {
    this.drain();
    this.#hasComplained = false;
  }

  /** A logger has stopped using it. */
  release(): void {
    this.drain();
  }

  protected drop(lines: number, cause: unknown): void {
    this.dropped += lines;
    if (this.#hasComplained) return;
    const notice = `Log lines are being dropped [ Destination: ${this.#name} ] [ Cause: ${messageOf(cause)} ]`;
    this.#hasComplained = complain(notice, this.fd === 2 ? 1 : 2);
  }
}

/** Reports trouble with logging itself, without waiting. Returns whether it got through. */
export function complain(notice: string, fd = 2): boolean {
  try {
    unblockStandardStream(fd);
    writeSync(fd, `${escapeName(notice)}\n`);
    return true;
  } catch {
    return false;
  }
}

/** Node makes a pipe non-blocking when it first wraps it. A blocking write could never be given up. */
export function unblockStandardStream(fd: number): void {
  void (fd === 1 ? process.stdout : process.stderr);
}
