import { k, toJs, typeName, type AtomInput, type SimpleTypeName, type Vector } from "@kc/kdb";
import { FileError } from "../../errors.js";
import type { ColumnInfo } from "../../types.js";
import { Cells } from "./cells.js";
import { isInstant, isNumeric, isTimeOfDay, Q } from "../../kernels/types.js";
import { typeOfColumn } from "../../kernels/vectors.js";

/** Converting is slow, so it is done for this many rows at a time. */
export const CONVERTED_ROWS = 2_048;

const isText = (type: number) => type === Q.symbol || type === Q.list || type === Q.char;
const FAMILIES = [isNumeric, isInstant, isTimeOfDay, isText];

function plainValues(vector: Vector): AtomInput[] {
  if (vector.type === Q.char) return Array.from(vector.values, (byte) => String.fromCharCode(byte).replace(" ", ""));
  if (vector.type === Q.boolean) return [...vector.values];
  if (!isText(vector.type)) return toJs(vector) as AtomInput[];
  const { texts } = new Cells(vector);
  if (texts.includes(undefined)) throw new Error("a row is not text");
  return [...texts];
}

function convert(values: AtomInput[], type: number): Vector {
  if (type === Q.list) return k.list(values.map((text) => k.string(text as string)));
  const inputs = type === Q.boolean ? values.map((value) => Number(value ?? NaN)) : values;
  return k[typeName(type) as SimpleTypeName](inputs);
}

/** Converts rows to their column's newest type, which may have changed since. A value that would not survive is an error. */
export function conform(vector: Vector, column: ColumnInfo): Vector {
  const { name } = column;
  const type = typeOfColumn(column);
  if (vector.type === type) return vector;
  if (column.type === "unknown") {
    const problem = `The type of column ${name} is not known, because its newest files could not be read`;
    throw new FileError("DataUnavailableException", `${problem}. Restore them and call refresh(), or leave it out`);
  }
  let cause: unknown;
  try {
    if (FAMILIES.some((includes) => includes(type) && includes(vector.type))) {
      const values = plainValues(vector);
      const converted = convert(values, type);
      const back = plainValues(convert(plainValues(converted), vector.type));
      const plain = (value: AtomInput) => (typeof value === "object" ? JSON.stringify(value) : value);
      if (values.every((value, row) => plain(value) === plain(back[row]))) return converted;
    }
  } catch (error) {
    cause = error;
  }
  const problem = `Column ${name} has the type ${typeName(type)}, but some partitions hold ${typeName(vector.type)} values that it cannot express`;
  throw new FileError("InvalidOptionException", `${problem}. Leave that column or those partitions out`, { cause });
}
