// Decides how rows are stored, from the table that the database has and the caller's options.
import type { Attribute } from "@kc/kdb";
import type { CompressOptions, Compression } from "@kc/kdb/disk";
import { FileError, show } from "../errors.js";
import { defaultTimeColumn } from "../plan/time-column.js";
import { FILE_NAME, type WritePartitionOptions } from "./options.js";
import type { Shape, StoredColumn, StoredTable } from "./stored.js";

/** The table that rows must fit. */
export interface Model {
  name: string;
  /** The folder that is written. */
  dir: string;
  isPartitioned: boolean;
  /** Its columns must all be given, and its layout is followed. */
  main: StoredTable | undefined;
  /** A column may be as any of these has it. The first decides what other values are converted to. */
  all: StoredTable[];
}

export interface Column extends Shape {
  name: string;
  attribute?: Attribute | undefined;
}

export interface DesignedColumn extends Column {
  domain?: string | undefined;
  compress?: CompressOptions | undefined;
}

export interface Design {
  /** An `s` or a `p` here is true of the first column of `sortBy`. Elsewhere it is to be kept only if it is true. */
  columns: DesignedColumn[];
  sortBy: string[];
}

export const invalidTable = (table: string, reason: string, cause?: unknown) =>
  new FileError("InvalidTableException", `Cannot write the table ${table}: ${reason}`, { cause });

export const schemaChange = (table: string, reason: string) =>
  invalidTable(table, `${reason}. To change the table, pass changeSchema: true`);

export const storedAs = ({ all }: Model, name: string): StoredColumn[] =>
  all.flatMap(({ columns }) => columns.filter((column) => column.name === name));

/** Refuses names that differ from the table's, and gives them in its order. */
export function matchNames(model: Model, names: readonly string[], { changeSchema }: WritePartitionOptions): string[] {
  if (names.length === 0) throw invalidTable(model.name, "it has no columns");
  const unusable = names.find((name) => !FILE_NAME.test(name));
  if (unusable !== undefined) throw invalidTable(model.name, `${show(unusable)} cannot be the name of a column's file`);
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated !== undefined) throw invalidTable(model.name, `two of its columns are called ${repeated}`);
  if (!model.main) return [...names];

  const known = [model.main, ...model.all].flatMap(({ columns }) => columns.map(({ name }) => name));
  const extra = names.filter((name) => !known.includes(name));
  const missing = model.main.columns.flatMap(({ name }) => (names.includes(name) ? [] : name));
  const faults = [
    ...(extra.length > 0 ? [`${model.main.dir} has no column ${extra.join(", ")}`] : []),
    ...(missing.length > 0 ? [`the new rows lack the column ${missing.join(", ")} of ${model.main.dir}`] : []),
  ];
  if (faults.length > 0 && !changeSchema) throw schemaChange(model.name, faults.join(", and "));
  return [...new Set([...known.filter((name) => names.includes(name)), ...extra])];
}

/** Gives the shape that the options or the table ask of a column. `given` stays if some partition has it so. */
export function wantedShape(model: Model, name: string, given: Shape | undefined, options: WritePartitionOptions) {
  const stored = storedAs(model, name).filter(({ isUntyped }) => !isUntyped);
  const stated = options.types && Object.hasOwn(options.types, name) ? options.types[name] : undefined;
  const alike = stored.find(({ type, itemType }) =>
    stated ? type === stated : type === given?.type && itemType === given.itemType,
  );
  if (stated && stored[0] && !alike && !options.changeSchema) {
    throw schemaChange(model.name, `its column ${name} has the type ${stored[0].type}, not ${stated}`);
  }
  const shape: Shape | undefined = alike ?? (stated ? { type: stated } : stored[0]);
  return shape && { type: shape.type, itemType: shape.itemType };
}

export function timeColumnOf(columns: readonly Column[], { timeColumn }: WritePartitionOptions): string | undefined {
  if (timeColumn !== undefined) return timeColumn ?? undefined;
  const found = defaultTimeColumn({ columns });
  return found?.type === "date" || found?.type === "month" ? undefined : found?.name;
}

export function noSuchColumn(table: string, name: string, purpose: string, columns: readonly string[]): FileError {
  const message = `The table ${table} has no column ${show(name)} ${purpose}. It has: ${columns.join(", ")}`;
  return new FileError("ColumnDoesNotExistException", message, { valid: columns });
}

/** Gives the order, attributes, domains and compression of columns that have their final types. */
export function design(model: Model, given: Column[], length: number, options: WritePartitionOptions): Design {
  const { main } = model;
  // An empty table that q made as a filler may have lost its attributes.
  const follows = main && (main.length > 0 || length === 0 || main.columns.some(({ attribute }) => attribute));
  const usual = (name: string) => main?.columns.find((each) => each.name === name) ?? storedAs(model, name)[0];
  const having = (attribute: Attribute) =>
    given.find(({ name }) => usual(name)?.attribute === attribute) ??
    given.find((each) => each.attribute === attribute);
  function named(name: string, purpose: string): Column {
    const column = given.find((each) => each.name === name);
    if (column) return column;
    const names = given.map((each) => each.name);
    throw noSuchColumn(model.name, name, purpose, names);
  }

  let parted: Column | undefined;
  if (options.parted) parted = named(options.parted, "to be parted by");
  else if (options.parted !== false) {
    parted = (model.isPartitioned && !follows && given.find(({ name }) => name === "sym")) || having("p");
  }
  const isUntyped = parted?.type === "list" && length === 0;
  if (parted && parted.type !== "symbol" && !isUntyped && parted !== having("p")) {
    const remedy = `Pass types: { ${parted.name}: "symbol" }, or part the table by another column`;
    throw invalidTable(model.name, `its parted column ${parted.name} has the type ${parted.type}. ${remedy}`);
  }
  const time = model.isPartitioned || options.timeColumn ? timeColumnOf(given, options) : undefined;
  const timed = time === undefined ? undefined : named(time, "to be sorted by");
  const keys = options.parted === false ? [] : [parted ?? having("s"), timed];

  const columns = given.map((column): DesignedColumn => {
    const { name } = column;
    const type = column === parted && isUntyped ? "symbol" : column.type;
    // As in q, sorting takes away an attribute that a column came with, unless it can be written.
    const own = parted && type !== "symbol" && column.attribute !== "s" ? undefined : column.attribute;
    let attribute = column === parted ? "p" : (own ?? usual(name)?.attribute);
    if (attribute === "p" && column !== parted && options.parted !== undefined && own !== "p") attribute = undefined;
    if (attribute && attribute !== "s" && !(column === parted && type === "symbol")) {
      if (options.dropAttributes) attribute = undefined;
      else if (type !== "symbol") {
        const reason = `${model.dir}/${name} needs the ${attribute} attribute, which can be written only on symbols`;
        throw invalidTable(model.name, `${reason}. Pass dropAttributes: true to leave it out`);
      }
    }
    const domain = type === "symbol" ? domainOf(model, name, usual(name), options) : undefined;
    return { ...column, type, attribute, domain, compress: compressionOf(model, usual(name), options) };
  });
  // In a new table, as after .Q.dpft, the parted column comes first.
  if (!main && parted) columns.unshift(...columns.splice(given.indexOf(parted), 1));
  return { columns, sortBy: [...new Set(keys.flatMap((key) => key?.name ?? []))] };
}

function domainOf(model: Model, name: string, usual: StoredColumn | undefined, options: WritePartitionOptions): string {
  const { domain, changeSchema } = options;
  if (domain !== undefined && usual?.domain !== undefined && usual.domain !== domain && !changeSchema) {
    throw schemaChange(model.name, `its column ${name} has the domain ${usual.domain}, not ${domain}`);
  }
  return domain ?? usual?.domain ?? model.main?.columns.find((column) => column.domain)?.domain ?? "sym";
}

function compressionOf(model: Model, usual: StoredColumn | undefined, { compress }: WritePartitionOptions) {
  if (compress !== undefined) return compress || undefined;
  const { compression } = usual ?? model.main?.columns[0] ?? {};
  if (!compression || toCompressOptions(compression)) return toCompressOptions(compression);
  const reason = `${model.main!.dir} is compressed with q's algorithm ${compression.algorithm}, which cannot be written`;
  throw invalidTable(model.name, `${reason}. Pass compress: { algorithm: "gzip" }, or compress: false`);
}

/** Gives `undefined` for an algorithm that can only be read. */
export function toCompressOptions(compression: Compression | undefined): CompressOptions | undefined {
  const { algorithm, level, blockSize } = compression ?? {};
  if (algorithm === 1) return { algorithm: "ipc", blockSize };
  return algorithm === 2 ? { algorithm: "gzip", level, blockSize } : undefined;
}
