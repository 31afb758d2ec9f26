import type { Writable } from "node:stream";
import type { LogStream } from "../types.js";
import { countLines, Sink } from "./sink.js";

const MAX_UNWRITTEN_LENGTH = 16 * 1024 * 1024;

type Stream = LogStream & Partial<Pick<Writable, "on" | "writableLength">> & { isTTY?: boolean };

/** Calls `flush` if there is one, as on pino and its transports, and waits for its callback for a limited time. */
export function flushWithin(target: object, timeoutMs: number): Promise<void> {
  const { flush } = target as { flush?: (done: () => void) => unknown };
  let timer: NodeJS.Timeout | undefined;
  return new Promise<unknown>((resolve) => {
    timer = setTimeout(resolve, timeoutMs);
    if (typeof flush !== "function") return resolve(undefined);
    const result = flush.call(target, () => resolve(undefined));
    if (flush.length === 0 || result instanceof Promise) resolve(result);
  }).then(
    () => clearTimeout(timer),
    () => clearTimeout(timer),
  );
}

/** The application's own stream. It is never ended here. */
export class StreamSink extends Sink {
  readonly #stream: Stream;
  static readonly #byStream = new WeakMap<LogStream, StreamSink>();
  readonly fd = undefined;
  readonly isTerminal: boolean;
  /** Characters that the stream has been given and has not finished with. */
  #unwritten = 0;
  readonly #onProgress = new Set<() => void>();

  private constructor(stream: Stream) {
    super("a stream");
    this.#stream = stream;
    this.isTerminal = stream.isTTY === true;
    // Without a listener, a stream's error ends the process.
    stream.on?.("error", (error) => this.drop(0, error));
  }

  static of(stream: LogStream): StreamSink {
    const sink = StreamSink.#byStream.get(stream) ?? new StreamSink(stream);
    StreamSink.#byStream.set(stream, sink);
    return sink;
  }

  override async flush(): Promise<void> {
    this.drain();
    while (this.#unwritten > 0 && (await this.#progress()));
    await flushWithin(this.#stream, this.maxBlockMs);
  }

  protected send(text: string): void {
    if (this.#unwritten > MAX_UNWRITTEN_LENGTH) return this.drop(countLines(text), "The stream is 16 MB behind");
    this.#unwritten += text.length;
    const done = (error?: unknown) => {
      this.#unwritten -= text.length;
      if (error) this.drop(countLines(text), error);
      for (const notify of this.#onProgress) notify();
    };
    try {
      if (this.#stream.writableLength !== undefined) return void (this.#stream as Writable).write(text, done);
      const result = this.#stream.write(text);
      if (result instanceof Promise) result.then(() => done(), done);
      else done();
    } catch (error) {
      done(error);
    }
  }

  /** Whether a write ended within `maxBlockMs`. */
  #progress(): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (progressed = true) => {
        clearTimeout(timer);
        this.#onProgress.delete(end);
        resolve(progressed);
      };
      const timer = setTimeout(end, this.maxBlockMs, false);
      this.#onProgress.add(end);
    });
  }
}
