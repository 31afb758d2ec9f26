import { KdbError, malformed } from "../../errors.js";
import { charsToText, readable } from "../../text.js";
import { enlist } from "../../values/concat.js";
import { allItems, asTable, columnsOf, hasItems, list, namesOf, tableOf } from "../../values/model.js";
import type { KdbValue, Table, Vector } from "../../values/model.js";
import { LIST, Type } from "../../values/types.js";
import { wellFormed } from "../../wire/read-object.js";

/** New rows of one table. */
export interface Update {
  table: string;
  rows: Table;
}

/** The empty tables that a tickerplant gave for a subscription, by name. */
export type Schemas = ReadonlyMap<string, Table>;

const UPDATE_FUNCTION = /(^|\.)upd$/;

function nameIn(value: KdbValue | undefined): string | undefined {
  if (value?.kind === "atom" && value.type === -Type.symbol) return readable(value.value as string) || undefined;
  return value?.kind === "vector" && value.type === Type.char ? charsToText(value.values) : undefined;
}

/** The function that a message calls, and its arguments. */
export function callIn(message: KdbValue): { name: string | undefined; args: KdbValue[] } {
  const [head, ...args] = message.kind === "vector" && message.type === LIST ? message.values : [];
  return { name: nameIn(head), args };
}

/** The table and the data of `` (`upd; table; data) ``. Any other message gives nothing. */
export function updateIn(message: KdbValue): { table: string; data: KdbValue } | undefined {
  const { name = "", args } = callIn(message);
  const table = args.length === 2 && UPDATE_FUNCTION.test(name) ? nameIn(args[0]) : undefined;
  return table === undefined ? undefined : { table, data: args[1]! };
}

/** Reads what `.u.sub` gives for several tables: a list of pairs of a name and an empty table. */
export function schemasIn(pairs: KdbValue): Schemas {
  const entries = (hasItems(pairs) ? allItems(pairs) : [pairs]).map((pair) => {
    const { name, args } = callIn(pair);
    const schema = args[0] && asTable(args[0]);
    // TorQ's segmented tickerplant gives its complaint in place of the schema.
    if (args[0]?.type === Type.char) throw new KdbError("RemoteException", nameIn(args[0])!);
    if (name === undefined || !schema) throw malformed(".u.sub did not give a name and a schema for each table");
    return [name, schema] as const;
  });
  return new Map(entries);
}

/** Names the columns of an update. A feed may send a table, a list of columns, one row, or a dictionary of either. */
export function rowsOf(table: string, data: KdbValue, schema: Table | undefined): Table {
  const whole = asTable(data);
  if (whole) return whole;
  const isNamed = data.kind === "dictionary" && data.keys.type === Type.symbol;
  const names = isNamed ? (data.keys as Vector & { type: 11 }).values : schema && namesOf(schema);
  const items = isNamed ? data.values : data;
  if (!names) throw malformed(`An update is for ${table}, whose columns the tickerplant did not give`);
  if (!hasItems(items) || items.length !== names.length) {
    throw malformed(`An update of ${table} does not have its ${names.length} columns: ${names.join(", ")}`);
  }
  const parts = allItems(items);
  if (parts.every(hasItems)) return wellFormed(() => tableOf(names, parts));
  const typeOf = (i: number) => schema && columnsOf(schema)[namesOf(schema).indexOf(names[i]!)]?.type;
  const first = parts[0]!;
  // As in kdb+tick, the first item tells columns from a row. An atom among columns is the value of every row, as in q.
  if (hasItems(first) && first.type !== Type.char && (typeOf(0) ?? LIST) !== LIST) {
    const columns = parts.map((part) => (hasItems(part) ? part : repeated(part, first.length)));
    return wellFormed(() => tableOf(names, columns));
  }
  // A lone char in a general column is a short string. Any other atom makes a vector, as when the row is published.
  const isString = (part: KdbValue, i: number) => part.type === -Type.char && !isNamed && typeOf(i) === LIST;
  const cells = parts.map((part, i) => (part.kind === "atom" && !isString(part, i) ? enlist(part) : list([part])));
  return tableOf(names, cells);
}

function repeated(item: KdbValue, count: number): Vector {
  return (item.kind === "atom" ? enlist(item) : list([item])).take(new Uint32Array(count));
}

/** The rows for these symbols, as the tickerplant chooses them when it publishes. */
export function withSymbols(rows: Table, wanted: ReadonlySet<string>): Table {
  const syms = rows.column("sym");
  if (syms.type !== Type.symbol) throw malformed("The sym column of an update does not hold symbols");
  const positions = syms.values.flatMap((sym, i) => (wanted.has(sym) ? [i] : []));
  if (positions.length === rows.length) return rows;
  const columns = rows.columns.map((_, i) => rows.column(i).take(positions));
  return tableOf(namesOf(rows), columns);
}
