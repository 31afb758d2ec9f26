// This must be imported before the code that it measures, because V8 counts blocks only in what it compiles later.
import { Session } from "node:inspector/promises";

const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

let scanned = 0;
// V8 counts no steps inside these, and one of them in a loop is the usual way to be quadratic.
for (const name of ["includes", "indexOf", "concat", "splice", "unshift"] as const) {
  const method = Reflect.get(Array.prototype, name) as (...args: unknown[]) => unknown;
  Object.defineProperty(Array.prototype, name, {
    value(this: unknown[], ...args: unknown[]) {
      const result = Reflect.apply(method, this, args);
      scanned += name === "indexOf" && result !== -1 ? (result as number) : this.length;
      return result;
    },
  });
}

/** The patterns that were put together at run time, which a reading of the source cannot find. */
export const builtPatterns: RegExp[] = [];
globalThis.RegExp = new Proxy(RegExp, {
  construct(target, args: [string, string?]) {
    const pattern = new target(...args);
    if (/\/(packages|apps)\/[^/]+\/dist\//.test(new Error().stack!.split("\n")[2]!)) builtPatterns.push(pattern);
    return pattern;
  },
});

/** How many blocks of code ran since the last call, in our packages, their libraries and Node. */
async function takeSteps(): Promise<number> {
  const { result } = await session.post("Profiler.takePreciseCoverage");
  const blocks = result.flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges));
  const steps = blocks.reduce((sum, { count }) => sum + count, scanned);
  scanned = 0;
  return steps;
}

export async function countSteps(work: () => Promise<unknown>): Promise<number> {
  await takeSteps();
  await work();
  return takeSteps();
}
