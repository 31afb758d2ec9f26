import { sep } from "node:path";
import { escapeName } from "@kc/internal";
import { locatorOf, type Locate } from "./source-map.js";

const UNKNOWN_SITE = "[unknown]";
const MAX_SCRIPTS = 1024;

type Callee = (...args: never[]) => unknown;

const rawFrames = (_: Error, frames: NodeJS.CallSite[]) => frames;

/** V8's settings are put back before any other code can run. */
function callerOf(callee: Callee): NodeJS.CallSite | undefined {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    Error.prepareStackTrace = rawFrames;
    Error.stackTraceLimit = 1;
    Error.captureStackTrace(holder, callee);
    return holder.stack?.[0];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Describes the code that called a log method, as `[./src/feed.ts:connect(40):52]`. */
export class CallSites {
  readonly #prefixes: readonly string[];
  /** Keyed by a script's content as well as its name, because a reloaded file keeps its name. */
  readonly #scripts = new Map<string, { name: string; locate: Locate; sites: Map<number, string> }>();

  constructor(prefixes: readonly string[]) {
    const folders = prefixes.map((prefix) => (prefix.endsWith(sep) ? prefix : prefix + sep));
    this.#prefixes = folders.sort((a, b) => b.length - a.length);
  }

  describe(callee: Callee): string {
    const frame = callerOf(callee);
    const name = frame?.getFileName();
    if (!frame || !name) return UNKNOWN_SITE;
    const key = frame.getScriptHash() || name;
    let script = this.#scripts.get(key);
    if (script?.name !== name) {
      // Only reloads make this many, and a cache library would double the package's size.
      if (this.#scripts.size >= MAX_SCRIPTS) this.#scripts.clear();
      this.#scripts.set(key, (script = { name, locate: locatorOf(name), sites: new Map() }));
    }
    const position = frame.getPosition();
    let text = script.sites.get(position);
    if (text === undefined) script.sites.set(position, (text = this.#textOf(frame, script.locate)));
    return text;
  }

  #textOf(frame: NodeJS.CallSite, locate: Locate): string {
    const { file, line } = locate(frame.getLineNumber() ?? 1, frame.getColumnNumber() ?? 1);
    const start = [frame.getEnclosingLineNumber() ?? 1, frame.getEnclosingColumnNumber() ?? 1] as const;
    const name = frame.getFunctionName();
    const isTopLevel = !name && start[0] === 1 && start[1] <= 1;
    const caller = isTopLevel ? "top-level(1)" : `${name || "anon-func"}(${locate(...start).line})`;
    const prefix = this.#prefixes.find((folder) => file.startsWith(folder));
    return escapeName(`[${prefix ? `.${sep}${file.slice(prefix.length)}` : file}:${caller}:${line}]`);
  }
}
