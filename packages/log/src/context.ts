import { AsyncLocalStorage } from "node:async_hooks";
import { contextIn, LOG_CONTEXT, type LogContextStorage } from "@kc/internal";
import { shared } from "./shared.js";

/** The request being served. Keys other than these two become fields of each line. */
export interface LogContext {
  /** @default the operating system's user */
  user?: string | undefined;
  /** The connection's number. @default 0 */
  handle?: number | string | undefined;
  [field: string]: unknown;
}

const storage = shared(LOG_CONTEXT, (): LogContextStorage => new AsyncLocalStorage());

/**
 * Runs `fn`, and everything that it starts or awaits, in this context, which adds to any outer one. The object is
 * read when a line is logged, so a `user` assigned after sign-in shows from then on.
 *
 * @example
 * await withContext({ user: "desk", orderId: 7 }, async () => log.info("Order sent"));
 */
export function withContext<Result>(context: LogContext, fn: () => Result): Result {
  // The outer context is merged, not linked, or work that schedules itself would grow a chain for ever.
  return storage.run({ own: context, inherited: currentContext() }, fn);
}

export function currentContext(): LogContext | undefined {
  return contextIn(storage);
}
