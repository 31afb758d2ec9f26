import { AsyncLocalStorage } from "node:async_hooks";

/** The request being served. Keys other than these two become fields of each line. */
export interface LogContext {
  /** @default the operating system's user */
  user?: string | undefined;
  /** The connection's number. @default 0 */
  handle?: number | string | undefined;
  [field: string]: unknown;
}

const storage = new AsyncLocalStorage<LogContext>();

/**
 * Runs `fn`, and everything that it starts or awaits, in this context. The object is read when a line is logged,
 * so a `user` assigned after sign-in shows from then on. It replaces any outer context.
 */
export function withContext<Result>(context: LogContext, fn: () => Result): Result {
  return storage.run(context, fn);
}

export function currentContext(): LogContext | undefined {
  return storage.getStore();
}
