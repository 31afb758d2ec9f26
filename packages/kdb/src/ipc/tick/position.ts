import { malformed } from "../../errors.js";
import { toJson } from "../../output/to-json.js";
import { formatDate } from "../../time/format.js";
import { k } from "../../values/k.js";
import type { Table } from "../../values/model.js";
import type { Update } from "./updates.js";

/** kdb+tick ends the name of each day's log with its date. */
const DATE_AT_END = /\d{4}\.\d\d\.\d\d$/;

/** The day of a log, counted from 2000, if its name tells. */
export function dayOfLog(log: string | undefined): number | undefined {
  const date = log && DATE_AT_END.exec(log)?.[0];
  return date ? k.date(date).value : undefined;
}

/** The name of another day's log. */
export const logOfDay = (log: string, day: number) => log.replace(DATE_AT_END, formatDate(day).replaceAll("-", "."));

/**
 * How far a subscriber has got in one log. It counts the rows of each table and not messages, because a tickerplant
 * that batches publishes many logged messages as one, and because a subscriber need not take every table.
 */
export class Position {
  /** Absent if the tickerplant keeps no log, or has not yet named this one. */
  readonly log: string | undefined;
  readonly day: number | undefined;
  /** How many messages of the log came before the rows that are counted here. */
  readonly offset: number;
  readonly #given = new Map<string, { count: number; last: Table }>();

  constructor(log: string | undefined, offset: number, day = dayOfLog(log)) {
    this.log = log;
    this.offset = offset;
    this.day = day;
  }

  get isAtOffset(): boolean {
    return this.#given.size === 0;
  }

  /** Notes an update that is being given to the subscriber. */
  advance(update: Update): Update {
    const { table, rows } = update;
    this.#given.set(table, { count: (this.#given.get(table)?.count ?? 0) + rows.length, last: rows });
    return update;
  }

  /**
   * Takes a log's updates from `offset` on, and gives what the subscriber has not had. A tickerplant publishes before
   * it logs, and a log can be cut or replaced, so the last row that was given must be found in its place.
   */
  async *unseen(logged: AsyncIterable<Update>): AsyncGenerator<Update, void, undefined> {
    const toSkip = new Map([...this.#given].map(([table, given]) => [table, { ...given }]));
    for await (const update of logged) {
      const { table, rows } = update;
      const skip = toSkip.get(table);
      if (!skip) yield this.advance(update);
      else if (skip.count > rows.length) skip.count -= rows.length;
      else {
        if (toJson(rows.slice(skip.count - 1, skip.count)) !== toJson(skip.last.slice(-1))) break;
        toSkip.delete(table);
        if (skip.count < rows.length) yield this.advance({ table, rows: rows.slice(skip.count) });
      }
    }
    if (toSkip.size > 0) throw malformed("The log does not hold the rows that were published");
  }
}
