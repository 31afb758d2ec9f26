import { parseJson } from "@kc/internal";
import { k, type Table } from "@kc/kdb";
import { check, fill, load, loadDir, type Database, type LoadFileOptions, type ScanOptions } from "../index.js";
import { outputTo, UsageError, type Progress } from "./output.js";

/** A flag with no `value` is a switch. `value` is what the help calls it. */
export interface Flag {
  value?: string;
  repeats?: true;
  help: string;
}

export interface Call {
  args: string[];
  /** The flags that were given, by their names in camel case. */
  flags: Record<string, string | string[] | boolean | undefined>;
  progress: Progress;
  signal: AbortSignal;
}

export interface Command {
  /** An argument in square brackets may be left out. */
  args: string[];
  help: string;
  flags: Record<string, Flag>;
  /** It may give the exit code. */
  run(call: Call): Promise<number | void>;
}

const FORMAT = { format: { value: "NAME", help: "table, csv, json, jsonl, arrows or parquet" } };
const OUTPUT = {
  ...FORMAT,
  out: { value: "FILE", help: "Write to this file, whose end gives the format" },
  noGuard: { help: "In CSV, put no apostrophe before text that a spreadsheet could run" },
};
const TIME_ZONE = { timeZone: { value: "ZONE", help: "The zone of times that state none, such as Europe/London" } };
const NO_Q = { noQWriters: { help: "State that no q process adds symbols here, so that its lock is not needed" } };

const text = (value: Call["flags"][string]) => value as string | undefined;
const listOf = (value: Call["flags"][string]) => (value as string[] | undefined)?.flatMap((each) => each.split(","));
const output = ({ flags, progress }: Call, file = text(flags.out)) =>
  outputTo(file, text(flags.format), progress, { guardFormulas: !flags.noGuard });

function pairsOf(flag: string, pairs: readonly string[] | undefined): [string, string][] {
  return (pairs ?? []).map((pair) => {
    const at = pair.indexOf("=");
    if (at < 0) throw new UsageError(`--${flag} takes NAME=VALUE, not ${pair}`);
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
}

function conditions(json: string | undefined): ScanOptions["where"] {
  try {
    return json === undefined ? undefined : (parseJson(json, { maxDigits: 20 }) as ScanOptions["where"]);
  } catch (cause) {
    throw new UsageError(`--where takes JSON, such as '{"sym":"VOD"}'`, { cause });
  }
}

async function withDatabase<T>(root: string, use: (db: Database) => Promise<T>): Promise<T> {
  const db = await loadDir(root);
  return use(db).finally(() => db.close());
}

/** Makes a table that has these columns, even with no rows. */
function tableOf<Row extends object>(rows: readonly Row[], types: Record<keyof Row, "string" | "long">): Table {
  const names = Object.keys(types) as (keyof Row)[];
  return k.table(Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])])), types);
}

export const COMMANDS: Record<string, Command> = {
  tables: {
    args: ["ROOT", "[TABLE]"],
    help: "List the tables, or the columns of one",
    flags: FORMAT,
    run: (call) =>
      withDatabase(call.args[0]!, async (db) => {
        const [write, table] = [output(call), call.args[1]];
        if (table !== undefined) {
          const { columns, error } = db.table(table);
          if (error) throw error;
          return write([tableOf(columns, { name: "string", type: "string", attribute: "string", domain: "string" })]);
        }
        const faults = new Set<string>();
        const rows = [];
        for (const { name, kind, columns } of db.tables) {
          call.progress.say(`Counting ${name}`);
          // One table that cannot be counted does not hide the others.
          const count = await db
            .count(name, { signal: call.signal })
            .catch((error: Error) => void faults.add(error.message));
          call.signal.throwIfAborted();
          rows.push({ table: name, kind, rows: count, columns: columns.map((column) => column.name).join(" ") });
        }
        await write([tableOf(rows, { table: "string", kind: "string", rows: "long", columns: "string" })]);
        if (faults.size > 0) throw new Error([...faults].join("\n"));
      }),
  },

  sql: {
    args: ["ROOT", "STATEMENT"],
    help: "Run a SELECT statement",
    flags: { param: { value: "NAME=TEXT", repeats: true, help: "The value of $NAME" }, ...TIME_ZONE, ...OUTPUT },
    run(call) {
      const { args, flags, signal } = call;
      const params = Object.fromEntries(pairsOf("param", flags.param as string[] | undefined));
      const [write, options] = [output(call), { params, timeZone: text(flags.timeZone), signal }];
      return withDatabase(args[0]!, (db) => write(db.scanSql(args[1]!, options), signal));
    },
  },

  export: {
    args: ["ROOT", "TABLE", "[FILE]"],
    help: "Write a table's rows, of any number",
    flags: {
      partition: { value: "NAMES", repeats: true, help: "Only these partitions" },
      columns: { value: "NAMES", repeats: true, help: "Only these columns" },
      where: { value: "JSON", help: `Only rows that match, as in '{"sym":"VOD","size":{"gt":100}}'` },
      from: { value: "TIME", help: "Only rows at or after this time" },
      to: { value: "TIME", help: "Only rows before this time" },
      timeColumn: { value: "NAME", help: "The column that --from and --to apply to" },
      ...TIME_ZONE,
      ...OUTPUT,
    },
    run(call) {
      const { args, flags, signal } = call;
      const { partition, columns, where, format: _format, noGuard: _noGuard, out, ...rest } = flags;
      if (out !== undefined && args[2] !== undefined) throw new UsageError("Give either FILE or --out");
      const options = {
        ...rest,
        partitions: listOf(partition),
        columns: listOf(columns),
        where: conditions(text(where)),
        signal,
      };
      const write = output(call, args[2]);
      return withDatabase(args[0]!, (db) => write(db.scan(args[1]!, options), signal));
    },
  },

  load: {
    args: ["ROOT", "TABLE", "FILE"],
    help: "Load a CSV, gzipped CSV or Parquet file. With - it reads a pipe",
    flags: {
      existing: { value: "HOW", help: "merge or replace, where the table has rows already" },
      changeSchema: { help: "Allow columns that differ from the table's" },
      types: { value: "NAME=TYPE", repeats: true, help: "The types of new columns, as in size=long,note=string" },
      rename: { value: "OLD=NEW", repeats: true, help: "The table's names for the file's. OLD= leaves a column out" },
      partition: { value: "NAME", help: "The partition that takes every row, or none for a table in the root" },
      partitionBy: { value: "NAME", help: "The column that gives each row's partition" },
      ...TIME_ZONE,
      dateOrder: { value: "ORDER", help: "dmy, mdy or ymd, for dates such as 05/01/2026" },
      epochUnit: { value: "UNIT", help: "s, ms, us or ns, for times that are numbers" },
      decimal: { value: "MARK", help: "The decimal mark, if the numbers do not show it" },
      separator: { value: "CHAR", help: "What separates the fields, if not a comma, semicolon, tab or bar" },
      parted: { value: "NAME", help: "The symbols to sort by, or none to keep the file's order" },
      timeColumn: { value: "NAME", help: "The column to sort by next" },
      compress: { value: "HOW", help: "gzip, ipc or none, instead of the table's compression" },
      domain: { value: "NAME", help: "The sym file's name, for a new table" },
      dropAttributes: { help: "Leave out the u and g attributes" },
      maxMemoryBytes: { value: "NUMBER", help: "The limit on memory, which is 1 GiB by default" },
      ...NO_Q,
      ...FORMAT,
    },
    async run(call) {
      const { args, flags, progress, signal } = call;
      const { types, rename, partition, parted, compress, maxMemoryBytes, format: _format, ...rest } = flags;
      const orNone = <T>(flag: typeof parted, value: T) => (flag === "none" ? false : flag && value);
      const options = {
        ...rest,
        types: Object.fromEntries(pairsOf("types", listOf(types))),
        rename: Object.fromEntries(pairsOf("rename", listOf(rename)).map(([old, name]) => [old, name || null])),
        partition: orNone(partition, partition),
        parted: orNone(parted, parted),
        compress: orNone(compress, { algorithm: compress }),
        maxMemoryBytes: maxMemoryBytes && Number(maxMemoryBytes),
        signal,
        onProgress: ({ rows, totalRows }) => progress.say(`Written ${Math.floor((100 * rows) / totalRows)}%`),
      } as LoadFileOptions;
      const write = output(call);
      progress.say("Reading, checking and sorting the file");
      const { rows, partitions } = await load(args[0]!, args[1]!, args[2] === "-" ? "/dev/stdin" : args[2]!, options);
      const written = partitions.length > 0 || rows === 0 ? partitions : [{ partition: "", rows }];
      await write([tableOf(written, { partition: "string", rows: "long" })]);
    },
  },

  check: {
    args: ["ROOT"],
    help: "List what is wrong with a database. The exit code is 1 if anything is",
    flags: { deep: { help: "Read every symbol and time, and not only the headers" }, ...FORMAT },
    async run(call) {
      const write = output(call);
      call.progress.say("Checking");
      const problems = await check(call.args[0]!, { deep: call.flags.deep === true, signal: call.signal });
      await write([
        tableOf(
          problems.map(({ kind, message }) => ({ kind, message })),
          { kind: "string", message: "string" },
        ),
      ]);
      return Number(problems.length > 0);
    },
  },

  fill: {
    args: ["ROOT"],
    help: "Give old partitions the tables and columns that they lack",
    flags: { ...NO_Q, ...FORMAT },
    async run(call) {
      const write = output(call);
      call.progress.say("Filling");
      const filled = await fill(call.args[0]!, { noQWriters: call.flags.noQWriters === true, signal: call.signal });
      const rows = filled.map(({ partition, table, isNew, columns }) => {
        return { partition, table, added: isNew ? "an empty table" : columns.join(" ") };
      });
      await write([tableOf(rows, { partition: "string", table: "string", added: "string" })]);
    },
  },
};
