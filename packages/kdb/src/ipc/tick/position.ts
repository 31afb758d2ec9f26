import Denque from "denque";
import { toJson } from "../../output/to-json.js";
import type { Table } from "../../values/model.js";
import { dayOfLog, type LogMark } from "./logs.js";
import type { Update } from "./updates.js";

/** How many of a table's latest updates are remembered, so that one of them can be found in the log. */
const RECENT_UPDATES = 16;
/** How far before its expected place such an update is looked for. */
const REACH = { updates: 1024, rows: 100_000 };

interface Given {
  count: number;
  first: string;
  recent: Denque<Table>;
}

const rowAt = (rows: Table, index: number) => toJson(rows.slice(index, index + 1));
const lastRow = (rows: Table) => rowAt(rows, rows.length - 1);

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
  /** What the log held at `offset`, if it could be read. */
  mark: LogMark | undefined;
  /** The number of the last message that was found not to fit, so that it is not reported twice. */
  lastMisfit = 0;
  readonly #given = new Map<string, Given>();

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
    let given = this.#given.get(table);
    if (!given) this.#given.set(table, (given = { count: 0, first: rowAt(rows, 0), recent: new Denque() }));
    given.count += rows.length;
    if (given.recent.push(rows) > RECENT_UPDATES) given.recent.shift();
    return update;
  }

  /** For each table of which rows have been given: a search for the place in the log where they end. */
  searches(): Map<string, Search> {
    return new Map(
      [...this.#given].map(([table, given]) => [table, new Search(given, () => this.#given.delete(table))]),
    );
  }
}

/** A tickerplant publishes before it logs, and a log can be cut or replaced, so counting rows is not enough. */
export class Search {
  readonly #given: Given;
  readonly #forget: () => void;
  readonly #latest = new Denque<Table>();
  #passed = 0;

  constructor(given: Given, forget: () => void) {
    this.#given = given;
    this.#forget = forget;
  }

  /** Takes the table's next update in the log, and tells whether the log has now had as many rows as were given. */
  pass(rows: Table): boolean {
    this.#passed += rows.length;
    const isInReach = this.#passed > this.#given.count - REACH.rows;
    if (isInReach && this.#latest.push(rows) > REACH.updates) this.#latest.shift();
    return this.#passed >= this.#given.count;
  }

  /** The passed rows that have not been given, and whether the last row that was given stood in its place. */
  finish(): { unseen: Table[]; isExact: boolean } {
    const given = this.#given;
    const latest = this.#latest.toArray();
    const anchors = given.recent.toArray().map(lastRow).reverse();
    const [last, surplus] = [latest.at(-1), this.#passed - given.count];
    if (last && surplus >= 0 && rowAt(last, last.length - surplus - 1) === anchors[0]) {
      return { unseen: surplus > 0 ? [last.slice(-surplus)] : [], isExact: true };
    }

    const ends = latest.map(lastRow);
    const anchor = anchors.find((row) => ends.includes(row));
    const isAnotherLog = countRows(latest) === this.#passed && (!last || rowAt(latest[0]!, 0) !== given.first);
    const seen = anchor !== undefined ? ends.lastIndexOf(anchor) + 1 : isAnotherLog ? 0 : latest.length;
    const unseen = latest.slice(seen);
    // From here on the count is the log's own, so that the next search is exact.
    given.count = this.#passed - countRows(unseen);
    given.recent = new Denque(latest.slice(0, seen).slice(-RECENT_UPDATES));
    if (given.count === 0) this.#forget();
    return { unseen, isExact: false };
  }
}

const countRows = (tables: readonly Table[]) => tables.reduce((sum, { length }) => sum + length, 0);
