import { columnsOf, isGenericNull, scalarType, type KdbValue, type Table, type Vector } from "../values/model.js";
import { LIST, Type } from "../values/types.js";

/**
 * What the items of a column have in common. Arrow needs one type for a column, while a general list can hold
 * anything: `unknown` is for one that has shown only nulls, `blank` for one that has shown only empty strings, and
 * `json` for one whose items differ.
 */
export type Shape =
  | { kind: "unknown" | "blank" | "text" | "json" }
  | { kind: "simple"; type: number }
  | { kind: "list"; item: Shape }
  | { kind: "struct"; names: readonly string[]; fields: Shape[] };

const UNKNOWN: Shape = { kind: "unknown" };
const BLANK: Shape = { kind: "blank" };
export const TEXT: Shape = { kind: "text" };
const JSON_TEXT: Shape = { kind: "json" };

const simple = (type: number): Shape => (type === Type.char ? TEXT : { kind: "simple", type });
const isEmptyList = (shape: Shape) => shape.kind === "list" && shape.item.kind === "unknown";
/** Both `()` and `""` stand for a missing row, in a column of strings and in one of vectors. */
const isEmpty = (shape: Shape) => shape.kind === "blank" || isEmptyList(shape);
const canBeEmpty = ({ kind }: Shape) => kind === "blank" || kind === "text" || kind === "list";

/** Whether more rows may yet show what the column holds. */
export const isUndecided = (shape: Shape) => shape.kind === "unknown" || isEmpty(shape);

export function shapeOfItems(items: Vector | Table): Shape {
  if (items.kind === "table") {
    return { kind: "struct", names: items.columns, fields: columnsOf(items).map(shapeOfItems) };
  }
  if (items.type !== LIST) return simple(scalarType(items));
  let shape = UNKNOWN;
  for (let i = 0; i < items.length && shape !== JSON_TEXT; i++) shape = widen(shape, shapeOf(items.values[i]!));
  return shape;
}

function shapeOf(value: KdbValue): Shape {
  if (value.kind === "atom") return simple(scalarType(value));
  if (value.kind === "dictionary" || value.kind === "function") return isGenericNull(value) ? UNKNOWN : JSON_TEXT;
  if (value.type === Type.char) return value.length > 0 ? TEXT : BLANK;
  const item = shapeOfItems(value);
  // Only a list with no items at all may pass for an empty string.
  return { kind: "list", item: item === UNKNOWN && value.length > 0 ? JSON_TEXT : item };
}

/** The shape that holds both. It is `known` itself if that already does. */
export function widen(known: Shape, other: Shape): Shape {
  if (known === other || other.kind === "unknown" || (canBeEmpty(known) && isEmpty(other))) return known;
  if (known.kind === "unknown" || (canBeEmpty(other) && isEmpty(known))) return other;
  if (known.kind === "simple" && other.kind === "simple" && known.type === other.type) return known;
  if (known.kind === "list" && other.kind === "list") {
    const item = widen(known.item, other.item);
    return item === known.item ? known : { kind: "list", item };
  }
  if (known.kind !== "struct" || other.kind !== "struct" || known.names.join("\0") !== other.names.join("\0")) {
    return JSON_TEXT;
  }
  const fields = known.fields.map((field, i) => widen(field, other.fields[i]!));
  return fields.every((field, i) => field === known.fields[i]) ? known : { ...known, fields };
}

/** Decides what is still unknown, because a stream's schema cannot change. JSON can hold whatever comes later. */
export function settle(shape: Shape): Shape {
  if (shape.kind === "blank") return TEXT;
  if (isUndecided(shape)) return JSON_TEXT;
  if (shape.kind === "list") return { kind: "list", item: settle(shape.item) };
  return shape.kind === "struct" ? { ...shape, fields: shape.fields.map(settle) } : shape;
}
