// Decides what each of a file's columns becomes, and reads the file into a sorted table of DuckDB's.
import type { ColumnType } from "@kc/kdb";
import { NANOS_PER_DAY } from "@kc/kdb/columns";
import { show } from "../../errors.js";
import { invalidOption } from "../../options.js";
import type { Partition, PartitionType } from "../../store/partition.js";
import { describeShape, INSTANTS, SPAN_NANOS } from "../convert.js";
import { design, matchNames, noSuchColumn, timeColumnOf, wantedShape, type Column, type Model } from "../design.js";
import type { Shape } from "../stored.js";
import { inferDecimal, inferText, inferType, valuesIn } from "./infer.js";
import type { LoadFileOptions, Spelling } from "./options.js";
import { cannotLoad, failWith, faultIn, foldName, type Run, type Source } from "./source.js";
import { dateOf, DAY_OR_MONTH, floorDivide, fromLocal, monthOf, remainder, valueOf, type Field } from "./values.js";

export interface FileColumn extends Column {
  /** Its values are `v<index>` in the table `loaded`. Symbols are there as positions in the type `symbols<index>`. */
  index: number;
  isInferred: boolean;
}

/** The table `loaded` has each row's partition as `part`, and is in order of that and then of `sortBy`. */
export interface Loaded {
  columns: FileColumn[];
  sortBy: string[];
  partitionType: PartitionType | undefined;
}

export interface Job {
  path: string;
  source: Source;
  model: Model;
  /** The database's, or that of the `partition` option. */
  partitionType: PartitionType | undefined;
  partition: Partition | undefined;
  options: LoadFileOptions;
  run: Run;
  /** Gives the shape that a query's first column has by its SQL type. */
  shapeOf: (sql: string) => Promise<Shape>;
}

const SAMPLE_ROWS = 4096;
/** A partition's name has a year of four digits. */
const DAY_RANGE = "-365242 AND 2921939";
const INTEGERS: readonly string[] = ["short", "int", "long"];

const isTemporal = (type: ColumnType) => INSTANTS.includes(type) || type in SPAN_NANOS;

export async function readFile(job: Job): Promise<Loaded> {
  const { source, run, options } = job;
  const names = nameColumns(job);
  const texts = source.columns.map((_, at) => `trim(coalesce(c${at}::VARCHAR, ''))`);
  const head = await run(`SELECT ${texts.join(", ")} FROM (${source.rows}) LIMIT ${SAMPLE_ROWS}`).catch(
    explaining(job),
  );
  const samples = texts.map((_, at) => head.map((row) => row[at] as string));

  for (let failed: { sql: string; explain: () => Promise<never> } | undefined; ;) {
    const stated: (Shape | undefined)[] = [];
    for (const [at, name] of names.entries()) stated.push(await statedShape(job, name, at, samples[at]!));
    const numbers = samples.filter((_, at) => names[at] && !/^(symbol|string)$/.test(stated[at]?.type ?? "")).flat();
    const decimal = source.separator ? (options.decimal ?? inferDecimal(numbers)) : ".";
    const columns = names.flatMap((name, index): FileColumn[] => {
      if (!name) return [];
      const shape = stated[index] ?? { type: inferType(samples[index]!, decimal) };
      return [{ name, index, ...shape, isInferred: !stated[index] }];
    });
    const dateOrder = options.dateOrder ?? (await provenDateOrder(job, columns, samples).catch(explaining(job)));
    const spelling = { ...options, decimal, dateOrder, separator: source.separator };
    const { sql, ...loaded } = plan(job, names, columns, spelling);
    if (sql === failed?.sql) return failed.explain();
    try {
      await run(sql);
    } catch (error) {
      // A value from beyond the sample may show that a column has a wider type, or which the decimal mark is.
      const explain = () => explaining(job, columns, spelling)(error);
      const found = faultIn(error);
      if (found?.fault !== "value") return explain();
      samples[found.column]!.push(found.text.trim());
      failed = { sql, explain };
      continue;
    }
    if (source.separator) await refuseTotals(job, loaded);
    await sort(run, loaded);
    return loaded;
  }
}

/** A spreadsheet's row of totals would fit the table. A symbol may be called `TOTAL` too, so a sum must show it. */
async function refuseTotals({ run, path }: Job, { columns }: Loaded): Promise<void> {
  const valuesOf = (...types: string[]) =>
    columns.flatMap(({ type, index }) => (types.includes(type) ? `v${index}` : []));
  const [texts, numbers] = [valuesOf("symbol", "string"), valuesOf(...INTEGERS, "real", "float")];
  if (texts.length === 0 || numbers.length === 0) return;
  const labels = texts.map((text) => `regexp_full_match(${text}, '(?i)(grand )?(totals?|sum):?')`);
  const last = "FROM unsorted WHERE rowid = (SELECT max(rowid) FROM unsorted) AND rowid > 1";
  if ((await run(`${last} AND (${labels.join(" OR ")})`)).length === 0) return;
  const sums = numbers.map((value) => `abs((SELECT sum(${value}) FROM unsorted) / nullif(${value}, 0) - 2) < 1e-4`);
  if ((await run(`${last} AND (${sums.join(" OR ")})`)).length === 0) return;
  throw cannotLoad(path, "its last row holds the totals of the others. Remove that row");
}

/** Symbols become numbers first, which halves the cost of the sort. */
async function sort(run: Run, { columns, sortBy }: Loaded): Promise<void> {
  const values = ["part"];
  for (const { index, type } of columns) {
    if (type === "symbol")
      await run(`CREATE TYPE symbols${index} AS ENUM (SELECT DISTINCT v${index} FROM unsorted ORDER BY 1)`);
    values.push(type === "symbol" ? `enum_code(v${index}::symbols${index})::INTEGER AS v${index}` : `v${index}`);
  }
  const sorted = sortBy.map((name) => columns.find((column) => column.name === name)!);
  // So does leaving out the times, if the file has them in order.
  const time = sorted.at(-1);
  if (time && isTemporal(time.type)) {
    const ascends = `part = lag(part) OVER () AND v${time.index} >= lag(v${time.index}) OVER ()`;
    const starts = `SELECT part FROM unsorted QUALIFY (${ascends}) IS NOT TRUE`;
    const [[isInOrder]] = (await run(`SELECT count(*) = count(DISTINCT part) FROM (${starts})`)) as [[boolean]];
    if (isInOrder) sorted.pop();
  }
  const keys = sorted.map(({ index }) => `v${index} NULLS FIRST, `).join("");
  await run(`CREATE TABLE loaded AS SELECT * EXCLUDE (n) FROM (SELECT ${values.join(", ")}, rowid AS n FROM unsorted)
    ORDER BY part, ${keys}n`);
  await run("DROP TABLE unsorted");
}

/** Gives the table's name for each of the file's columns. It is `""` for one with no name, and `null` for one left out. */
function nameColumns({ source, model, options, partitionType = "date" }: Job): (string | null)[] {
  const { rename = {}, types = {}, parted, timeColumn, partitionBy } = options;
  const find = (name: string, among: readonly string[]) =>
    among.includes(name) ? name : among.find((each) => foldName(each) === foldName(name));
  const stored = model.all.flatMap(({ columns }) => columns.map(({ name }) => name));
  const known = [
    ...stored,
    ...Object.keys(types),
    parted,
    timeColumn,
    partitionBy,
    partitionType,
    "date",
    "sym",
    "time",
  ];
  const headers = source.columns.map(({ name }) => name);

  const names = headers.map((header) => {
    const renamed = find(header, Object.keys(rename));
    if (renamed !== undefined) return rename[renamed]!;
    return (
      find(
        header,
        known.filter((each) => typeof each === "string"),
      ) ?? header
    );
  });
  for (const [option, wanted, among] of [
    ["rename", Object.keys(rename), headers],
    ["types", Object.keys(types), names.filter((name) => name !== null)],
  ] as const) {
    const stray = wanted.find((name) => find(name, among) === undefined);
    if (stray !== undefined) throw noSuchColumn("in the file", stray, `for ${option} to name`, among.filter(Boolean));
  }
  return names;
}

/** Gives the shape that the options, the table, the column's role or its SQL type decide. */
async function statedShape(job: Job, name: string | null, index: number, sample: readonly string[]) {
  const { model, options, source, partitionType = "date" } = job;
  if (!name) return undefined;
  const wanted = wantedShape(model, name, undefined, options);
  if (wanted) return wanted;
  const of = (type: ColumnType): Shape => ({ type });
  if (model.isPartitioned && name === partitionType) return of(name === "date" || name === "month" ? name : "long");
  if (name === (options.parted ?? "sym")) return of("symbol");

  const values = valuesIn(sample);
  const are = (pattern: RegExp) => values.length > 0 && values.every((text) => pattern.test(text));
  if ([options.partitionBy, "date"].includes(name) && are(/^(19|20)\d{6}$/) && partitionType !== "int")
    return of("date");
  const isTime = /^time(stamp)?$/i.test(name) || name === options.timeColumn || name === options.partitionBy;
  if (isTime && are(/^\d{9,19}([.,]\d+)?$/) && partitionType !== "int") return of("timestamp");
  // Times that have lost a part, as a spreadsheet's 30:00.1 has, must not pass for symbols.
  if (isTime && are(/^\d+:\d\d[.,]\d+$/)) return of("time");
  if (source.separator) return undefined;
  if (source.columns[index]!.sqlType !== "VARCHAR") {
    return job.shapeOf(`SELECT c${index} FROM (${source.rows}) WHERE c${index} IS NOT NULL LIMIT 256`);
  }
  const type = inferType(sample, ".");
  return of(isTemporal(type) ? type : inferText(sample));
}

/** One day past the twelfth, anywhere in the file, shows which number is the day. */
async function provenDateOrder({ source, run }: Job, columns: readonly FileColumn[], samples: readonly string[][]) {
  const pattern = `^\\s*${DAY_OR_MONTH}`;
  const unsure = columns.filter(({ type, index }) => {
    return INSTANTS.includes(type) && samples[index]!.some((text) => new RegExp(pattern).test(text));
  });
  if (unsure.length === 0) return undefined;
  const greatest = (group: number) =>
    `greatest(${unsure.map(({ index }) => `max(TRY_CAST(regexp_extract(c${index}, '${pattern}', ${group}) AS INT))`).join(", ")})`;
  const [[first, second]] = (await run(`SELECT ${greatest(1)}, ${greatest(2)} FROM (${source.rows})`)) as [
    [number, number],
  ];
  return first > 12 === second > 12 ? undefined : first > 12 ? "dmy" : "mdy";
}

function plan(job: Job, names: readonly (string | null)[], all: FileColumn[], spelling: Spelling) {
  const { source, model, options, partition } = job;
  const named = (name: string | undefined) => all.find((column) => column.name === name);
  const time = named(timeColumnOf(all, options));
  const key = model.isPartitioned ? partitionColumn(job, all, time) : undefined;
  const partitionType =
    key && (job.partitionType ?? (INTEGERS.includes(key.type) ? "int" : key.type === "month" ? "month" : "date"));
  const kept = all.filter((column) => column !== key || column.name !== partitionType);
  const order = matchNames(
    model,
    kept.map(({ name }) => name),
    options,
  );
  const columns = order.map((name) => named(name)!);
  const { sortBy } = design(model, columns, 1, options);

  const field = ({ index, isInferred }: FileColumn): Field => ({
    ...spelling,
    ...source.columns[index]!,
    index,
    isInferred,
  });
  const dated = [key, named("date")].find((column) => column?.type === "date");
  const day = dated ? valueOf("date", field(dated)) : partition?.type === "date" ? String(partition.value) : undefined;
  const values = all.map((column) => {
    return `${column === dated ? "row_day" : valueOf(column.type, { ...field(column), day: day && "row_day" })} AS v${column.index}`;
  });
  let rows = `SELECT *, ${values.join(", ")} FROM (SELECT *, ${day ?? "NULL"} AS row_day FROM (${source.rows}))`;

  let part = partition ? String(partition.value) : "0";
  const unsure = all.find((each) => each !== time && each.type in SPAN_NANOS && !options.types?.[each.name]);
  if (options.timeZone !== undefined && options.timeZone !== "UTC" && unsure) {
    const { name, type } = unsure;
    const remedy = `Pass types: { ${name}: "${type}" } to store it as it is`;
    throw invalidOption(`timeZone cannot convert ${name}, which may hold times of day or durations. ${remedy}`);
  }
  const unit = time && SPAN_NANOS[time.type];
  if (options.timeZone !== undefined && unit) {
    if (!day) throw invalidOption(`timeZone needs each row's date, since ${time.name} holds only times of day`);
    // In UTC, a time of day may fall on another date.
    const local = `row_day::HUGEINT * ${NANOS_PER_DAY} + v${time.index}::HUGEINT * ${unit}`;
    const utcDay = `coalesce(${floorDivide("utc", NANOS_PER_DAY)}, row_day)::INTEGER`;
    const clock = `cast_to_type(coalesce((${remainder("utc", NANOS_PER_DAY)}) // ${unit}, v${time.index}), v${time.index})`;
    const changes = [`${clock} AS v${time.index}`, ...(dated ? [`${utcDay} AS v${dated.index}`] : [])];
    rows = `SELECT * REPLACE (${changes.join(", ")}) FROM (SELECT *, ${fromLocal(local, field(time))} AS utc FROM (${rows}))`;
    if (!dated) part = `CASE WHEN ${utcDay} = ${part} THEN ${part} ELSE ${failWith("partition", time.index)} END`;
  }
  if (key) {
    const own = partitionOf(key, partitionType!);
    part = `coalesce(${partition ? `CASE WHEN ${own} = ${part} THEN ${part} END` : own}, ${failWith("partition", key.index)})`;
  }
  const unnamed = names.flatMap((name, at) =>
    name === "" ? `WHEN trim(c${at}) <> '' THEN ${failWith("unnamed", at)}` : [],
  );
  if (unnamed.length > 0) part = `CASE ${unnamed.join(" ")} ELSE ${part} END`;

  const stored = columns.map(({ index }) => `v${index}`).join(", ");
  const sql = `CREATE TABLE unsorted AS SELECT (${part})::BIGINT AS part, ${stored} FROM (${rows})`;
  return { sql, columns, sortBy, partitionType };
}

function partitionColumn(job: Job, columns: readonly FileColumn[], time: FileColumn | undefined) {
  const { model, partition, partitionType, options } = job;
  const named = (name: string) => columns.find((column) => column.name === name);
  const own = named(partitionType ?? "date");
  if (options.partitionBy !== undefined) {
    const column = named(options.partitionBy);
    const names = columns.map(({ name }) => name);
    if (!column) throw noSuchColumn(model.name, options.partitionBy, "to be partitioned by", names);
    return column;
  }
  if (own || partition) return own;
  const instants = columns.filter(({ type }) => INSTANTS.includes(type));
  const column = [named("date"), time, instants.length === 1 && instants[0]].find(
    (each) => each && instants.includes(each),
  );
  if (column && partitionType !== "int") return column;
  const remedy = "Name that column with partitionBy, or pass the partition that takes every row";
  throw invalidOption(
    `It is not clear which column of ${job.path} gives each row's ${partitionType ?? "date"}. ${remedy}`,
  );
}

/** SQL for the integer of a row's partition. */
function partitionOf({ name, type, index }: FileColumn, partitionType: PartitionType): string {
  const value = `v${index}`;
  if (
    partitionType === "int" || partitionType === "year"
      ? INTEGERS.includes(type)
      : type === "month" && type === partitionType
  ) {
    return type === "month" ? `CASE WHEN ${value} BETWEEN -12000 AND 95999 THEN ${value} END` : value;
  }
  const days = { date: value, timestamp: floorDivide(value, NANOS_PER_DAY), datetime: `floor(${value})` }[
    type as string
  ];
  if (!days || partitionType === "int")
    throw invalidOption(`The ${type} column ${name} cannot give a row's ${partitionType}`);
  const own = { date: days, month: monthOf(days), year: `year(${dateOf(days)})` }[partitionType];
  const isFinite = type === "timestamp" ? `abs(${value}) < 9223372036854775807` : `${days} BETWEEN ${DAY_RANGE}`;
  return `CASE WHEN ${isFinite} THEN ${own} END`;
}

/** For `.catch`: says which line is at fault, and what would mend it. */
function explaining({ path, source, partition }: Job, columns: readonly FileColumn[] = [], spelling: Spelling = {}) {
  return async (error: unknown): Promise<never> => {
    const found = faultIn(error);
    if (!found) throw error;
    const { fault, text } = found;
    const column = columns.find(({ index }) => index === found.column);
    const value = `${show(text)} in the column ${column?.name}`;
    const reason = {
      short: () => "has fewer fields than the header",
      unnamed: () => `has ${show(text)} in field ${found.column + 1}, which the header gives no name`,
      zone: () =>
        `has ${value}, which the clocks of ${spelling.timeZone} skipped or showed twice. Give its offset in the file`,
      partition: () =>
        `has ${value}, which ${partition ? `is not in the partition ${partition.name}` : "gives it no partition"}`,
      value: () => `has ${value}, which ${whyNot(text.trim(), column!, spelling)}`,
    }[fault]();
    throw cannotLoad(path, `${await source.placeOf(found.record)} ${reason}`, error);
  };
}

function whyNot(text: string, column: FileColumn, { dateOrder, epochUnit, decimal }: Spelling): string {
  if (isTemporal(column.type)) {
    if (!dateOrder && /^\d\d?[-./ ]\w{1,9}[-./ ]\d\d/.test(text)) {
      return 'could be day-first or month-first. Set dateOrder to "dmy", "mdy" or "ymd"';
    }
    if (INSTANTS.includes(column.type) && /^\d{5}([.,]\d+)?$/.test(text)) {
      return "may be a spreadsheet's number for a day. Format the column as dates, and save it again";
    }
    if (!epochUnit && /^-?\d+([.,]\d+)?$/.test(text) && (column.type !== "date" || text.length > 8)) {
      return 'could count several units. If it is an epoch time, set epochUnit to "s", "ms", "us" or "ns"';
    }
  } else if (!decimal && /^[-+−]?\d{1,3}[.,]\d{3}$/.test(text)) {
    return 'could have a decimal mark or a mark of thousands. Set decimal to "." or ","';
  }
  const remedy = column.isInferred ? ". Mend it, or give the column another type with types" : "";
  return `is not exactly a ${describeShape(column)}${remedy}`;
}
