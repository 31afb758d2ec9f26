import type { DuckDBType, DuckDBValue } from "@duckdb/node-api";
import { messageOf } from "@kc/internal";
import { concat, isKdbValue, k, type KdbValue } from "@kc/kdb";
import { LIST, list, MAX_INT, Type } from "@kc/kdb/columns";
import { show } from "../errors.js";
import { invalidOption } from "../options.js";
import { quoteText } from "./duckdb.js";
import type { Session } from "./session.js";
import { setVector } from "./to-duckdb.js";
import { isEmpty, shapeOf, sqlType } from "./types.js";

const MAX_ITEMS = 100_000;
/** The plan repeats a list at great length, so a longer one is left out of it, and skips nothing. */
const MAX_PLANNED_ITEMS = 2_000;

export interface Param {
  value: DuckDBValue;
  type: DuckDBType;
  /** The same value as SQL text. Only the planner sees it, since it cannot look into a parameter. */
  literal: string;
}

/** JavaScript has one type of number, so a whole one is taken for an integer, as it is in SQL's own text. */
function toKdb(input: unknown): KdbValue {
  if (typeof input === "string") return k.string(input);
  if (Number.isSafeInteger(input)) return k[Math.abs(input as number) < MAX_INT ? "int" : "long"](input as number);
  if (!Array.isArray(input) && !isKdbValue(input)) return k.list([input]).values[0]!;
  if ("length" in input && input.length > MAX_ITEMS) throw new Error(`it has more than ${MAX_ITEMS} items`);
  if (isKdbValue(input)) return input;
  const items = input as unknown[];
  const isInteger = (item: unknown) => item == null || typeof item === "bigint" || Number.isSafeInteger(item);
  if (items.every((item) => item == null || typeof item === "string")) return list(items.map(toKdb));
  return items.every(isInteger) ? k.long(items as bigint[]) : k.table({ items }).column(0);
}

function literalOf({ duck }: Session, value: DuckDBValue, type: DuckDBType): string {
  const textOf = (item: DuckDBValue): string => {
    if (item instanceof duck.api.DuckDBListValue) return `[${item.items.map(textOf).join()}]`;
    return item === null ? "null" : quoteText(item.toString());
  };
  // Bare text takes the type of what it is compared with, and so does a parameter.
  if (typeof value === "string" || type === duck.api.SQLNULL) return textOf(value);
  const isLong = value instanceof duck.api.DuckDBListValue && value.items.length > MAX_PLANNED_ITEMS;
  return `cast(${isLong ? "error('')" : textOf(value)} as ${type.toString()})`;
}

function convert({ duck, isZoned }: Session, input: unknown): Omit<Param, "literal"> {
  const { api, bindings } = duck;
  if (input === null) return { value: null, type: api.SQLNULL };
  const value = toKdb(input);
  if (isEmpty(value) && value.type === LIST) return { value: api.listValue([]), type: api.LIST(api.SQLNULL) };
  const column = value.kind === "atom" ? concat([value]) : list([value]);
  const shape = value.type === Type.char ? ({ item: "string", depth: 0 } as const) : shapeOf(column);
  if (!shape || shape.item === "json") throw new Error("it must be one value, or a list of values of one type");
  const type = sqlType(duck, shape, isZoned);
  const chunk = api.DuckDBDataChunk.create([type], 1);
  setVector(duck, bindings.data_chunk_get_vector(chunk.chunk, 0), column, shape);
  return { value: chunk.getColumnValues(0)[0]!, type };
}

export function toParam(session: Session, name: string, input: unknown): Param {
  try {
    const { value, type } = convert(session, input);
    return { value, type, literal: literalOf(session, value, type) };
  } catch (error) {
    throw invalidOption(`The parameter $${name} cannot be ${show(input)}: ${messageOf(error)}`);
  }
}
