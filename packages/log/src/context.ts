import { AsyncLocalStorage } from "node:async_hooks";

/** The request being served. Keys other than these two become fields of each line. */
export interface LogContext {
  /** @default the operating system's user */
  user?: string | undefined;
  /** The connection's number. @default 0 */
  handle?: number | string | undefined;
  [field: string]: unknown;
}

const storage = new AsyncLocalStorage<{ own: LogContext; inherited: LogContext | undefined }>();

/**
 * Runs `fn`, and everything that it starts or awaits, in this context, which adds to any outer one. The object is
 * read when a line is logged, so a `user` assigned after sign-in shows from then on.
 */
export function withContext<Result>(context: LogContext, fn: () => Result): Result {
  // The outer context is merged, not linked, or work that schedules itself would grow a chain for ever.
  return storage.run({ own: context, inherited: currentContext() }, fn);
}

export function currentContext(): LogContext | undefined {
  const store = storage.getStore();
  return store?.inherited ? { ...store.inherited, ...store.own } : store?.own;
}
