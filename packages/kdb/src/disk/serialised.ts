import { invalidOption, KdbError, malformed } from "../errors.js";
import { checkArrayItems } from "../limits.js";
import { concat } from "../values/concat.js";
import { Dictionary, list, namesOf, symbols, tableOf, type KdbValue, type Table } from "../values/model.js";
import { LIST, Type } from "../values/types.js";
import { readObject, type ObjectFormat } from "../wire/read-object.js";
import { Reader } from "../wire/reader.js";
import type { Bytes } from "./bytes.js";
import { pick, type Budget, type Content } from "./content.js";
import { checkCount, checkSymbolsEnd, INDEX_32, INDEX_64, LIST_START, type ObjectLayout } from "./layout.js";
import { countMessages } from "./log.js";
import { parseSymbols } from "./symbol-list.js";

const OBJECT_START = 2;
const LARGE_LIST_BYTES = 16 * 2 ** 20;

const countOf = (value: KdbValue) => ("length" in value ? value.length : 1);

/** A value in the wire format has no positions to seek to, so it is read whole, once. */
export function serialisedContent(bytes: Bytes, layout: ObjectLayout): Content {
  let value: KdbValue | undefined;

  async function whole(budget: Budget): Promise<KdbValue> {
    if (value) return value;
    budget.spend(bytes.size);
    const file = await bytes.read(0, bytes.size);
    return (value =
      layout.type === Type.symbol ? await parseSymbolList(file, layout) : parse(file, layout, budget.maxDepth));
  }

  return {
    async length(budget) {
      // A list this large is probably a log, which may not fit in memory.
      if (layout.type === LIST && bytes.size > LARGE_LIST_BYTES) return countMessages(bytes, budget.maxDepth);
      return countOf(await whole(budget));
    },
    async read(start, end, budget, { rows } = {}) {
      const value = await whole(budget);
      if (rows) return pick(value, start, rows);
      if (start === 0 && end >= countOf(value)) return value;
      if (value.kind === "vector" || value.kind === "table") return value.slice(start, end);
      if (value.kind !== "dictionary")
        throw invalidOption("The file holds a single value. Leave out offset and limit.");
      return new Dictionary(value.keys.slice(start, end), value.values.slice(start, end), value.attribute);
    },
  };
}

function parse(file: Buffer, layout: ObjectLayout, maxDepth: number): KdbValue {
  const parseWith = layout.type === LIST ? parseList : parseObject;
  // Nothing says how wide the indices of an enumeration are, but only the right width ends where the file does.
  try {
    return parseWith(file, { maxDepth, indices: INDEX_32 }, layout);
  } catch (error) {
    try {
      return parseWith(file, { maxDepth, indices: INDEX_64 }, layout);
    } catch (other) {
      throw other instanceof KdbError ? error : other;
    }
  }
}

async function parseSymbolList(file: Buffer, { attribute }: ObjectLayout): Promise<KdbValue> {
  const { values, end } = await parseSymbols(file, LIST_START);
  checkSymbolsEnd(file.readUInt32LE(4), values.length, file.subarray(end));
  return symbols(values, attribute);
}

function parseList(file: Buffer, format: ObjectFormat, { attribute }: ObjectLayout): KdbValue {
  const reader = new Reader(file, LIST_START);
  const items = [];
  while (reader.remaining > 0) checkArrayItems(items.push(readObject(reader, format, 1)));
  checkCount(file.readUInt32LE(4), items.length);
  return list(items, attribute);
}

function parseObject(file: Buffer, format: ObjectFormat): KdbValue {
  const reader = new Reader(file, OBJECT_START);
  const value = readObject(reader, format);
  if (reader.remaining === 0) return value;
  const surplus = malformed(`${reader.remaining} bytes follow its value`);
  if (value.kind !== "table") throw surplus;

  const tables: Table[] = [value];
  while (reader.remaining > 0) {
    const appended = readObject(reader, format);
    if (appended.kind !== "table" || appended.columns.join("\0") !== value.columns.join("\0")) throw surplus;
    tables.push(appended);
  }
  const columns = value.columns.map((_, index) => concat(tables.map((table) => table.column(index))));
  return tableOf(namesOf(value), columns);
}
