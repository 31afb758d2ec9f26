/* eslint-disable @typescript-eslint/unbound-method -- the hook is only saved and put back */
import type { AnyFunction } from "./types.js";

function framesAbove(fn: AnyFunction): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.prepareStackTrace = (_, frames) => frames;
    Error.stackTraceLimit = 8;
    const holder: { stack?: NodeJS.CallSite[] } = {};
    Error.captureStackTrace(holder, fn);
    return holder.stack ?? [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Code outside any function is reported as an unnamed function that starts at the very start of its script. */
function isTopLevel(frame: NodeJS.CallSite): boolean {
  return !frame.getFunctionName() && frame.getEnclosingLineNumber() === 1 && frame.getEnclosingColumnNumber() === 1;
}

const isNodes = (frame: NodeJS.CallSite) => frame.getFileName()?.startsWith("node:");

/** The function that called the one which called `entry`: its name, `null` if it has none, `undefined` at top level. */
export function callerName(entry: AnyFunction): string | null | undefined {
  const [, direct, ...outer] = framesAbove(entry);
  // After an `await`, Node's tick queue can lie between a function and the one that awaits it.
  const frame = direct && isNodes(direct) ? outer.find((each) => each.isAsync()) : direct;
  if (!frame || isTopLevel(frame) || isNodes(frame)) return undefined;
  return frame.getFunctionName() || null;
}
