import { closeSync, constants, mkdirSync, openSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { messageOf } from "@kc/internal";
import { LogError } from "../errors.js";
import { DescriptorSink } from "./descriptor.js";

const { O_WRONLY, O_CREAT, O_APPEND, O_NONBLOCK = 0 } = constants;

function open(path: string): number {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // Non-blocking in case it is a named pipe.
    return openSync(path, O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK);
  } catch (cause) {
    const message = `Cannot open the log file ${path}: ${messageOf(cause)}. Check the path and its permissions.`;
    throw new LogError("LogDestinationException", message, { cause });
  }
}

/** Loggers that name one path share its sink, so their lines stay in order and one `reopen` serves them all. */
export class FileSink extends DescriptorSink {
  readonly #path: string;
  static readonly #open = new Map<string, FileSink>();
  #users = 0;

  private constructor(path: string) {
    super(open(path), path);
    this.#path = path;
  }

  static acquire(name: string): FileSink {
    const path = resolve(name);
    const shared = FileSink.#open.get(path);
    // The file may have been moved or deleted since it was opened.
    shared?.reopen();
    const sink = shared ?? new FileSink(path);
    FileSink.#open.set(path, sink);
    sink.#users++;
    return sink;
  }

  /** If the path cannot be opened, the old file stays in use. */
  override reopen(): void {
    super.reopen();
    const previous = this.fd;
    this.fd = open(this.#path);
    closeSync(previous);
  }

  override release(): void {
    super.release();
    if (--this.#users > 0) return;
    FileSink.#open.delete(this.#path);
    closeSync(this.fd);
  }
}
