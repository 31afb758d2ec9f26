import { randomUUID } from "node:crypto";
import type { Duplex } from "node:stream";
import { withContext, type LogContext } from "@kc/log";
import type { Settings } from "../settings.js";

const handles = new WeakMap<Duplex, number>();
let lastHandle = 0;

/** The log context of a caller that has not signed in. Its handle is a number given to each connection. */
export function logContextOf(socket: Duplex): LogContext {
  let handle = handles.get(socket);
  if (handle === undefined) handles.set(socket, (handle = ++lastHandle));
  return { user: "anonymous", handle };
}

/** Takes the caller's id if it is safe to put in a header and a log line, and otherwise makes one. */
export function toRequestId(offered?: unknown): string {
  return typeof offered === "string" && /^[\w.:/+=@-]{1,200}$/.test(offered) ? offered : randomUUID();
}

export function inContext<Result>({ logContext }: Settings, context: LogContext, work: () => Result): Result {
  if (logContext) return withContext(context, work);
  const { requestId } = context;
  return requestId === undefined ? work() : withContext({ requestId }, work);
}
