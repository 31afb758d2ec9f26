import { resolve } from "node:path";
import { messageOf } from "@kc/internal";
import type { Logger as Pino } from "pino";
import { addFields, type Author, type Fields, type Serializers } from "./entry.js";
import { invalidOption } from "./errors.js";
import { INFO, levels, rankOf, SILENT, type LevelName, type Rank, type Threshold } from "./levels.js";
import { checkChildOptions, checkLoggerOptions } from "./options.js";
import { createPinoFront, PINO_LEVELS } from "./outputs/pino.js";
import { Pipeline } from "./pipeline.js";
import { complain } from "./sinks/sink.js";
import type { ChildOptions, LoggerOptions, Serializer } from "./types.js";
import { isObject } from "./values/kinds.js";

/** The state behind one logger. What a child has not set for itself, it takes from its parent at each call. */
export interface Scope extends Author {
  readonly root: RootScope;
  readonly threshold: Threshold;
  /** The instance behind `toPino`. Its level is kept in step, and its children inherit that. */
  readonly pino: Pino;
  process: string;
  setLevel(level: LevelName): void;
}

export class RootScope implements Scope {
  readonly root = this;
  readonly bindings = undefined;
  readonly serializers = undefined;
  process = `pid-${process.pid}`;
  #options: LoggerOptions = {};
  #pipeline: Pipeline | undefined;
  #threshold: Rank | undefined;
  #pino: Pino | undefined;

  get pipeline(): Pipeline {
    return this.#pipeline ?? this.#start();
  }

  get threshold(): Rank {
    return this.#threshold ?? this.#start().rank;
  }

  get pino(): Pino {
    if (this.#pino) return this.#pino;
    this.#pino = createPinoFront(
      (rank, record) => this.pipeline.emitRecord(rank, this, record),
      () => this.pipeline.flush(),
    );
    this.#setThreshold(this.threshold);
    return this.#pino;
  }

  setLevel(level: LevelName): void {
    this.#setThreshold(rankOf(level));
    this.#options = { ...this.#options, level: levels[this.threshold] };
  }

  /** All or nothing. */
  configure(owner: string, given: LoggerOptions): void {
    const changes = checkLoggerOptions(owner, given);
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
    this.#setThreshold(pipeline.rank);
    return (this.#pipeline = pipeline);
  }

  #setThreshold(rank: Rank): void {
    this.#threshold = rank;
    if (this.#pino) this.#pino.level = PINO_LEVELS[rank];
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
  readonly #parent: Scope;
  readonly root: RootScope;
  readonly bindings: Fields | undefined;
  readonly serializers: Serializers | undefined;
  #threshold: Threshold | undefined;
  #process: string | undefined;
  #pino: Pino | undefined;

  constructor(parent: Scope, bindings: object, options: ChildOptions | undefined) {
    this.#parent = parent;
    if (!isObject(bindings)) throw invalidOption("The argument of child", bindings, "Pass an object of fields");
    this.root = parent.root;
    this.bindings = addFields(parent.bindings, bindings);
    const { level, serializers } = checkChildOptions(options);
    this.serializers = serializers
      ? new Map([...(parent.serializers ?? []), ...Object.entries(serializers as Record<string, Serializer>)])
      : parent.serializers;
    if (level) this.#threshold = level === "silent" ? SILENT : rankOf(level);
  }

  get threshold(): Threshold {
    return this.#threshold ?? this.#parent.threshold;
  }

  get pino(): Pino {
    if (this.#pino) return this.#pino;
    const added = [...(this.bindings ?? [])].filter(([key, value]) => this.#parent.bindings?.get(key) !== value);
    const serializers = Object.fromEntries(this.serializers ?? []);
    this.#pino = this.#parent.pino.child({ ...Object.fromEntries(added), processId: this.#process }, { serializers });
    if (this.#threshold !== undefined) this.#pino.level = PINO_LEVELS[this.#threshold];
    return this.#pino;
  }

  get process(): string {
    return this.#process ?? this.#parent.process;
  }

  set process(name: string) {
    this.#process = name;
  }

  setLevel(level: LevelName): void {
    this.#threshold = rankOf(level);
    if (this.#pino) this.#pino.level = PINO_LEVELS[this.#threshold];
  }
}
