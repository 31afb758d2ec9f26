import { doesNotExist, FileError, show } from "../errors.js";
import { timeZoneNamed, type TimeZone } from "../kernels/time-zone.js";
import { isInstant, isTimeOfDay, Q, type TypedColumn } from "../kernels/types.js";
import { typeOfColumn } from "../kernels/vectors.js";
import { invalidOption } from "../options.js";
import type { PartitionType } from "../store/partition.js";
import type { ColumnInfo, CountOptions, TableInfo } from "../types.js";
import { dateCandidates, defaultTimeColumn, isTemporal, timeCandidates } from "./time-column.js";

function toZone(name: string): TimeZone {
  try {
    // Node also takes offsets, and abbreviations such as BST, which to it is Bangladesh.
    if (/^(UTC|GMT)$|^[a-z].{3}/i.test(name)) return timeZoneNamed(name);
  } catch {
    // The message below says more than Node's.
  }
  throw invalidOption(`timeZone must be an IANA name, such as America/New_York or UTC, not ${show(name)}`);
}

function unclear(problem: string, candidates: readonly ColumnInfo[], remedy: string): FileError {
  const valid = candidates.map(({ name }) => name);
  return new FileError("InvalidOptionException", `${problem}: ${valid.join(", ") || "none"}. ${remedy}`, { valid });
}

/** What the names in a call's options refer to. It notes each column that they use. */
export class Scope {
  readonly table: TableInfo;
  readonly names: readonly string[];
  /** This column is not stored, because the partition's name gives it. */
  readonly partitionColumn: PartitionType | undefined;
  readonly zone: TimeZone | undefined;
  readonly used = new Map<string, number>();
  readonly #timeColumn: CountOptions["timeColumn"];

  constructor(table: TableInfo, partitionType: PartitionType | undefined, { timeZone, timeColumn }: CountOptions) {
    this.table = table;
    this.names = table.columns.map(({ name }) => name);
    this.partitionColumn = table.kind === "partitioned" ? partitionType : undefined;
    this.zone = timeZone === undefined ? undefined : toZone(timeZone);
    this.#timeColumn = timeColumn;
    if (timeColumn == null) return;
    const named = this.#find(timeColumn, "timeColumn");
    if (named.type === "unknown" || isTemporal(typeOfColumn(named))) return;
    const valid = table.columns.filter((column) => isTemporal(typeOfColumn(column)));
    throw unclear(
      `The timeColumn ${timeColumn} has the type ${named.type}. It may be`,
      valid,
      "Choose a column of dates or times",
    );
  }

  /** A column that is only copied to the result may be of a type that is not known yet. */
  use(name: unknown, option: string, isCopied = false): TypedColumn {
    const column = this.#find(name, option);
    if (column.type === "unknown" && !isCopied) {
      const problem = `The type of column ${column.name} is not known, because its newest files could not be read`;
      throw new FileError("DataUnavailableException", `${problem}. Restore them and call refresh(), or leave it out`);
    }
    this.used.set(column.name, typeOfColumn(column));
    return { name: column.name, type: typeOfColumn(column) };
  }

  /** The column that orders the rows in time, if there is one. `purpose` names what needs it. */
  time(purpose: string): TypedColumn | undefined {
    if (this.#timeColumn !== undefined)
      return this.#timeColumn === null ? undefined : this.use(this.#timeColumn, "timeColumn");
    const [first, ...others] = timeCandidates(this.table);
    if (others.length === 0) return first && this.use(first.name, "timeColumn");
    const problem = `${purpose} need the time column of table ${this.table.name}, which could be any of`;
    throw unclear(problem, [first!, ...others], "Name it with timeColumn");
  }

  /** The column of dates that the table's times of day count from, if there is one. */
  dates(): string | undefined {
    const [first, ...others] = dateCandidates(this.table);
    if (others.length === 0) return first && this.use(first.name, "timeColumn").name;
    const problem = `The times of day in table ${this.table.name} could count from any of`;
    throw unclear(problem, [first!, ...others], "Name one as timeColumn, or give timeColumn: null for stored order");
  }

  /** Whether a column holds moments. A timespan is a length of time, unless it is the table's time. */
  isMoment({ name, type }: TypedColumn): boolean {
    return (
      isInstant(type) ||
      (isTimeOfDay(type) && (name === this.#timeColumn || name === defaultTimeColumn(this.table)?.name))
    );
  }

  /** With a time zone, a time of day can be made local only with its date. This gives the column that has it. */
  localDates(column: TypedColumn): string | undefined {
    if (!this.zone || !isTimeOfDay(column.type) || (column.type === Q.timespan && !this.isMoment(column)))
      return undefined;
    const dates = this.dates();
    if (dates !== undefined) return dates;
    throw invalidOption(
      `timeZone cannot apply to ${column.name}, because table ${this.table.name} has no dates for its times of day`,
    );
  }

  #find(name: unknown, option: string): ColumnInfo {
    const column = this.table.columns.find((each) => each.name === name);
    if (column) return column;
    throw doesNotExist(
      "ColumnDoesNotExistException",
      "column",
      name,
      `table ${this.table.name}, for ${option}`,
      this.names,
    );
  }
}
