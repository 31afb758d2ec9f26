import { fstatSync, writeSync } from "node:fs";
import { codeOf, messageOf, nodeNet } from "@kc/internal";
import { LogError } from "../errors.js";
import { countLines, Sink, unblockStandardStream } from "./sink.js";

const NEWLINE = 0x0a;
const MAX_PAUSE_MS = 20;
const nothing = Buffer.alloc(0);
const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

const isBusy = (error: unknown) => ["EAGAIN", "EBUSY"].includes(codeOf(error) ?? "");

/** Writes synchronously, because nothing else is sure to finish before `process.exit()`. */
export class DescriptorSink extends Sink {
  readonly isTerminal: boolean;
  /** The end of a line whose start was written. It goes first next time, so that no line is left torn. */
  protected unfinished: Buffer = nothing;
  /** Once a reader has been waited for in vain, it is not waited for again until it has taken a whole write. */
  #isStalled = false;

  constructor(
    public fd: number,
    name: string,
  ) {
    super(name);
    this.isTerminal = process.getBuiltinModule("node:tty").isatty(fd);
  }

  override async flush(): Promise<void> {
    this.drain();
    if (this.unfinished.length > 0) this.send("");
  }

  protected send(text: string): void {
    if (this.unfinished.length > 0) return this.#persist(Buffer.concat([this.unfinished, Buffer.from(text)]), 0);
    let written = 0;
    try {
      written = writeSync(this.fd, text);
    } catch {
      // The next attempt tells whether it is worth waiting.
    }
    if (written === Buffer.byteLength(text)) this.#isStalled = false;
    else this.#persist(Buffer.from(text), written);
  }

  #persist(bytes: Buffer, start: number): void {
    let offset = start;
    let waitedMs = 0;
    while (offset < bytes.length) {
      try {
        const written = writeSync(this.fd, bytes, offset);
        offset += written;
        if (written > 0) {
          waitedMs = 0;
          continue;
        }
      } catch (error) {
        if (!isBusy(error)) return this.#giveUp(bytes, offset, error);
      }
      this.#isStalled ||= waitedMs >= this.maxBlockMs;
      if (this.#isStalled) return this.#giveUp(bytes, offset, `The reader took nothing for ${this.maxBlockMs} ms`);
      const before = performance.now();
      Atomics.wait(neverSignalled, 0, 0, Math.min(0.1 + waitedMs, MAX_PAUSE_MS));
      waitedMs += performance.now() - before;
    }
    this.unfinished = nothing;
    this.#isStalled = false;
  }

  #giveUp(bytes: Buffer, offset: number, cause: unknown): void {
    const isMidLine = offset > 0 ? bytes[offset - 1] !== NEWLINE : this.unfinished.length > 0;
    const lineEnd = isMidLine ? bytes.indexOf(NEWLINE, offset) + 1 : offset;
    this.unfinished = Buffer.from(bytes.subarray(offset, lineEnd));
    this.drop(countLines(bytes.toString("latin1", lineEnd)), cause);
  }
}

const standardSinks = new Map<number, DescriptorSink>();

/** Standard output and error each have one sink, so that the lines of all loggers stay in order. */
export function standardSink(fd: 1 | 2): DescriptorSink {
  let sink = standardSinks.get(fd);
  if (!sink) {
    unblockStandardStream(fd);
    standardSinks.set(fd, (sink = new DescriptorSink(fd, fd === 1 ? "standard output" : "standard error")));
  }
  return sink;
}

export function descriptorSink(fd: number): DescriptorSink {
  if (fd === 1 || fd === 2) return standardSink(fd);
  try {
    const stats = fstatSync(fd);
    if (stats.isFIFO() || stats.isSocket()) unblock(fd);
  } catch (cause) {
    const message = `Cannot log to file descriptor ${fd}: ${messageOf(cause)}. Pass one that is open for writing.`;
    throw new LogError("LogDestinationException", message, { cause });
  }
  return new DescriptorSink(fd, `file descriptor ${fd}`);
}

/** Wrapping a pipe in a socket is Node's only way to make it non-blocking. The socket is never used. */
function unblock(fd: number): void {
  try {
    new (nodeNet().Socket)({ fd, readable: false }).unref();
  } catch {
    // Node has wrapped it already, or it is a kind that never blocks.
  }
}
