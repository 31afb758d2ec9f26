import { withRequire } from "@kc/internal";
import type * as Undici from "undici";
import { requireUndici } from "../lazy.cjs";
import type { RequestOptions } from "./types/options.js";

/** Every copy of undici keeps its global dispatcher under one of these keys. */
const GLOBAL_DISPATCHERS = [Symbol.for("undici.globalDispatcher.1"), Symbol.for("undici.globalDispatcher.2")];

let undici: ReturnType<typeof requireUndici> | undefined;

export const loadUndici = () => (undici ??= withRequire(requireUndici));

/** The `MockAgent` that a test has made undici's global dispatcher. Any other would bypass `tls` and `proxy`. */
export function globalMock(): RequestOptions["dispatcher"] {
  for (const key of GLOBAL_DISPATCHERS) {
    const dispatcher = (globalThis as Record<symbol, (Undici.Dispatcher & { isMockActive?: boolean }) | undefined>)[
      key
    ];
    if (dispatcher?.isMockActive) return dispatcher;
  }
  return undefined;
}
