import type { AsyncLocalStorage } from "node:async_hooks";

type Context = Record<string, unknown>;

export type LogContextStorage = AsyncLocalStorage<{ own: Context; inherited: Context | undefined }>;

/** Where @kc/log keeps the storage behind `withContext`, so that its other copies and the adapter find it. */
export const LOG_CONTEXT: unique symbol = Symbol.for("@kc/log.context.v1");

export function contextIn(storage: LogContextStorage | undefined): Context | undefined {
  const store = storage?.getStore();
  return store?.inherited ? { ...store.inherited, ...store.own } : store?.own;
}

export function currentLogContext(): Context | undefined {
  return contextIn((globalThis as { [LOG_CONTEXT]?: LogContextStorage })[LOG_CONTEXT]);
}
