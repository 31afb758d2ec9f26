import { isRecord, rule, type Rules } from "@kc/internal";
import { checkOptions } from "./errors.js";
import type { KeepLiterals } from "./literals.js";

export interface ServerEventOptions {
  /** A browser that reconnects sends the last one as the header `Last-Event-ID`. */
  id?: string | number | bigint;
  /** The name that a browser listens for. `end` and `error` are the server's own. @default "message" */
  event?: string;
}

/** An item of a stream, with the fields that `sse` sends before it. */
export interface ServerEvent<Data = unknown> {
  readonly data: Data;
  /** The lines of those fields. */
  readonly lines: string;
}

/** The id of a stream's last event. `EventSource` reconnects with it, and gives up when it gets 204. */
export const LAST_EVENT_ID = "end-of-stream";

// A library may have its own copy of this package.
const BRAND = Symbol.for("@kc/websrv.serverEvent");

const lineExcept = (...reserved: string[]) =>
  rule.matching(
    (text) => typeof text === "string" && !/[\r\n\0]/.test(text) && !reserved.includes(text),
    `one line of text other than ${reserved.join(" and ")}`,
  );

const RULES: Rules<ServerEventOptions> = {
  id: rule.either(
    lineExcept(LAST_EVENT_ID),
    rule.matching((id) => typeof id === "bigint" || Number.isFinite(id), "a number"),
  ),
  event: lineExcept("end", "error"),
};

export function isServerEvent(value: unknown): value is ServerEvent {
  return isRecord(value) && BRAND in value;
}

/**
 * Gives a stream's item the `id` and `event` of a server-sent event. Other formats and transports get the data alone.
 *
 * @example
 * ```ts
 * async function* trades() {
 *   yield serverEvent({ sym: "VOD" }, { id: 1, event: "trade" });
 * }
 * ```
 */
export function serverEvent<Data>(data: Data | KeepLiterals, options: ServerEventOptions = {}): ServerEvent<Data> {
  const { id, event } = checkOptions("serverEvent", options, RULES);
  const lines = (id === undefined ? "" : `id: ${id}\n`) + (event === undefined ? "" : `event: ${event}\n`);
  const branded = { [BRAND]: true, data: data as Data, lines };
  return branded;
}
