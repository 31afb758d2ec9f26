import { rule, type Rules } from "@kc/internal";
import { checkOptions } from "../../options.js";
import { CONNECT_RULES } from "../options.js";
import { Subscriber, type SubscribeOptions } from "./subscriber.js";
import type { Update } from "./updates.js";

/** The updates of a tickerplant, for one loop to read. Leaving the loop closes the subscription. */
export interface Subscription extends AsyncIterable<Update> {
  /** False once closed, and while waiting to connect. */
  readonly connected: boolean;
  /** Disconnects, and ends the loop. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

const NAMES = rule.matching(
  (value) => [value].flat().length > 0 && [value].flat().every(rule.text.test),
  "a name, or a list of one or more names",
);
const SHARED_RULES = Object.entries(CONNECT_RULES).filter(([name]) => name !== "onConnect" && name !== "oneAtATime");

const RULES: Rules<SubscribeOptions> = {
  ...(Object.fromEntries(SHARED_RULES) as Omit<typeof CONNECT_RULES, "onConnect" | "oneAtATime">),
  tables: NAMES,
  syms: NAMES,
  replay: rule.boolean,
  logDir: rule.text,
  onEndOfDay: rule.func,
  onGap: rule.func,
};

/**
 * Follows a kdb+tick tickerplant. It catches up from the tickerplant's log at the start and after each lost
 * connection, so that every row is given once, and the rows of each table in order.
 *
 * @example
 * for await (const { table, rows } of await subscribe({ port: 5010, tables: "trade" })) console.log(table, rows);
 */
export async function subscribe(options: SubscribeOptions): Promise<Subscription> {
  const subscriber = new Subscriber(checkOptions("subscribe", options, RULES));
  await subscriber.start();
  const updates = subscriber.updates();
  const close = () => subscriber.close();
  return {
    get connected() {
      return subscriber.connected;
    },
    close,
    [Symbol.asyncDispose]: close,
    [Symbol.asyncIterator]: () => updates,
  };
}
