import { malformed } from "../../errors.js";
import { toJs } from "../../output/to-js.js";
import { k } from "../../values/k.js";
import { allItems, hasItems, type KdbValue } from "../../values/model.js";
import { connect } from "../connection.js";
import type { Connection, ConnectOptions } from "../types.js";
import { schemasIn, type Schemas } from "./updates.js";

// One query subscribes and reads the log's length, so that no update can fall between the two. The first is the very
// text that KX's r.q sends, which a tickerplant that restricts its callers is likely to allow.
const SUBSCRIBE_TO_ALL = "(.u.sub[`;`];`.u `i`L)";
const SUBSCRIBE_TO_SOME = "{($[x~`;.u.sub[x;y];.u.sub[;y]each x];`.u `i`L)}";

export interface Selection {
  tables: readonly string[] | undefined;
  syms: readonly string[] | undefined;
}

/** One connection to a tickerplant, on which the subscription has been made. */
export interface Feed {
  connection: Connection;
  schemas: Schemas;
  /** The path of today's log as the tickerplant knows it, if it keeps one. */
  log: string | undefined;
  /** How many messages of the log were published before the subscription. */
  published: number;
}

export async function openFeed(options: ConnectOptions, { tables, syms }: Selection): Promise<Feed> {
  const connection = await connect(options);
  const allOr = (names: Selection["tables"]) => (names ? k.symbol(names) : k.symbol(""));
  const query = tables || syms ? k.list([SUBSCRIBE_TO_SOME, allOr(tables), allOr(syms)]) : SUBSCRIBE_TO_ALL;
  try {
    const [schemas, state] = pairIn(await connection.sync(query, { signal: options.signal }));
    // A tickerplant with no log of its own has neither variable, and q then gives nulls of one kind or another.
    const [count, path] = hasItems(state) ? allItems(state).map((item) => toJs(item)) : [];
    const hasLog = (typeof count === "bigint" || typeof count === "number") && typeof path === "string" && path !== "";
    const log = hasLog ? path.replace(/^:/, "") : undefined;
    return { connection, schemas: schemasIn(schemas), log, published: hasLog ? Number(count) : 0 };
  } catch (error) {
    await connection.close();
    throw error;
  }
}

function pairIn(value: KdbValue): [KdbValue, KdbValue] {
  if (hasItems(value) && value.length === 2) return allItems(value) as [KdbValue, KdbValue];
  throw malformed("The server did not answer the subscription as a kdb+tick tickerplant does");
}
