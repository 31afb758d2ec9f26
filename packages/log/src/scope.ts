import { resolve } from "node:path";
import { addFields, type Author, type Fields } from "./entry.js";
import { invalidOption, messageOf } from "./errors.js";
import { INFO, levels, rankOf, type LevelName, type Rank } from "./levels.js";
import { checkOptions } from "./options.js";
import { Pipeline } from "./pipeline.js";
import { complain } from "./sinks/sink.js";
import type { LoggerOptions } from "./types.js";
import { isObject } from "./values/kinds.js";

/** The state behind one logger. What a child has not set for itself, it takes from its parent at each call. */
export interface Scope extends Author {
  readonly root: RootScope;
  readonly threshold: Rank;
  process: string;
  setLevel(level: LevelName): void;
}

export class RootScope implements Scope {
  readonly root = this;
  readonly bindings = undefined;
  process = `pid-${process.pid}`;
  #options: LoggerOptions = {};
  #pipeline: Pipeline | undefined;
  #threshold: Rank | undefined;

  get pipeline(): Pipeline {
    return this.#pipeline ?? this.#start();
  }

  get threshold(): Rank {
    return this.#threshold ?? this.#start().rank;
  }

  setLevel(level: LevelName): void {
    this.#threshold = rankOf(level);
    this.#options = { ...this.#options, level: levels[this.#threshold] };
  }

  /** All or nothing. */
  configure(changes: LoggerOptions): void {
    checkOptions(changes);
    const options = { ...this.#options, ...changes };
    // The working directory may change before the next call.
    if (typeof options.destination === "string") options.destination = resolve(options.destination);
    this.#use(new Pipeline(options));
    this.#options = options;
    if ("process" in changes) this.process = changes.process ?? `pid-${process.pid}`;
  }

  async close(): Promise<void> {
    const { pipeline } = this;
    const flushed = pipeline.flush();
    this.#options = { ...this.#options, destination: undefined };
    this.#use(new Pipeline({ ...this.#options, level: levels[this.threshold] }));
    await flushed;
  }

  #use(pipeline: Pipeline): Pipeline {
    this.#pipeline?.release();
    this.#threshold = pipeline.rank;
    return (this.#pipeline = pipeline);
  }

  /** The process-wide logger reads its environment on first use, which may be a log call, and those never throw. */
  #start(): Pipeline {
    try {
      return this.#use(new Pipeline(this.#options));
    } catch (error) {
      complain(messageOf(error));
    }
    const level = levels[this.#threshold ?? INFO];
    try {
      return this.#use(new Pipeline({ level }));
    } catch {
      return this.#use(new Pipeline({ level, output: "basic" }));
    }
  }
}

export class ChildScope implements Scope {
  readonly root: RootScope;
  readonly bindings: Fields | undefined;
  #threshold: Rank | undefined;
  #process: string | undefined;

  constructor(
    private readonly parent: Scope,
    bindings: object,
  ) {
    if (!isObject(bindings)) throw invalidOption("The argument of child", bindings, "Pass an object of fields");
    this.root = parent.root;
    this.bindings = addFields(parent.bindings, bindings);
  }

  get threshold(): Rank {
    return this.#threshold ?? this.parent.threshold;
  }

  get process(): string {
    return this.#process ?? this.parent.process;
  }

  set process(name: string) {
    this.#process = name;
  }

  setLevel(level: LevelName): void {
    this.#threshold = rankOf(level);
  }
}
