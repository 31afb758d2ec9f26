import type { PostgresPool } from "@kc/internal";
import { toGrant } from "../grants/parse.js";
import type { GrantTable } from "../grants/table.js";
import type { Grant, GrantInput } from "../core/types.js";
import { BULK_MS } from "./database.js";
import type { Schema } from "./schema.js";

/** A place in the log of changes. The stamp tells it from the same revision in a database restored from a backup. */
interface Position {
  revision: string;
  stamp: string;
}

/** `id` is null where the join found no grant. */
type GrantRow = Omit<GrantInput, "table"> & { id: string | null; table: string | null };

const GRANT_COLUMNS = `id, resource, database_name as "databaseName", table_name as "table", tenant, groups, actions`;

function grantOf(row: GrantRow): Grant | undefined {
  return row.id === null ? undefined : toGrant(row.id, { ...row, table: row.table ?? undefined });
}

/** Keeps the table in memory equal to the database's. Each read is one statement, and so one consistent view. */
export class Follower {
  /** When the last successful read began, by `performance.now()`. */
  confirmedAt = -Infinity;
  readonly #database: PostgresPool;
  readonly #schema: Schema;
  readonly #table: GrantTable;
  #position: Position | undefined;
  #last: Promise<void> = Promise.resolve();
  #next: Promise<void> | undefined;

  constructor(database: PostgresPool, schema: Schema, table: GrantTable) {
    this.#database = database;
    this.#schema = schema;
    this.#table = table;
  }

  /** Resolves once the table has all that was committed before the call. Callers share a read that has not begun. */
  catchUp(): Promise<void> {
    const read = () => {
      this.#next = undefined;
      return this.#read();
    };
    return (this.#next ??= this.#last = this.#last.then(read, read));
  }

  async #read(): Promise<void> {
    const startedAt = performance.now();
    const [head] = await this.#database.query<Position & { version: unknown; isStandby: boolean }>(`
      select revision, stamp, (select version from ${this.#schema.quoted}.version), pg_is_in_recovery() as "isStandby"
      from (${this.#head()}) head`);
    if (!head) throw this.#schema.damaged("its table changes is empty.");
    // A standby answers just the same when its replication has stopped, so its answer proves nothing.
    if (head.isStandby) {
      this.#database.disconnect();
      throw new Error(
        "the server is a standby, which may lag unseen and allow a revoked grant. Connect to the primary",
      );
    }
    this.#schema.checkVersion(head.version);
    if (head.stamp !== this.#position?.stamp && !(await this.#readChanges())) await this.#readAll();
    this.confirmedAt = startedAt;
  }

  #head(): string {
    return `select revision, stamp from ${this.#schema.quoted}.changes order by revision desc limit 1`;
  }

  /** False when the log does not lead from what the table holds to what the database does. */
  async #readChanges(): Promise<boolean> {
    if (!this.#position) return false;
    const { quoted } = this.#schema;
    const text = `
      select revision, stamp, grant_id as changed, ${GRANT_COLUMNS}
      from ${quoted}.changes left join ${quoted}.grants on id = grant_id
      where revision >= $1 order by revision`;
    type Row = Position & GrantRow & { changed: string | null };
    const [known, ...rows] = await this.#database.query<Row>(text, [this.#position.revision], BULK_MS);
    if (known?.stamp !== this.#position.stamp || rows.some(({ changed }) => changed === null)) return false;
    for (const row of rows) {
      const grant = grantOf(row);
      if (grant) this.#table.set(grant);
      else this.#table.delete(row.changed!);
      this.#position = row;
    }
    return true;
  }

  async #readAll(): Promise<void> {
    const text = `
      select revision, stamp, ${GRANT_COLUMNS}
      from (${this.#head()}) head left join ${this.#schema.quoted}.grants on true order by ordinal`;
    const rows = await this.#database.query<Position & GrantRow>(text, [], BULK_MS);
    this.#table.replaceAll(rows.flatMap((row) => grantOf(row) ?? []));
    this.#position = rows[0];
  }
}
