import { invalidValue, show } from "../errors.js";
import { checkArrayItems } from "../limits.js";
import { allItems, allocateLike, asTable, asVector, columnsOf, hasItems, isKdbValue, list, namesOf } from "./model.js";
import { tableOf, vector, type Atom, type KdbValue, type Table, type Values, type Vector } from "./model.js";
import { simpleType } from "./types.js";

/**
 * Joins values end to end, as q's `raze` does. An atom counts as one item, parts of different types give a general
 * list, and empty parts do not count. Tables must have the same columns, in any order, and give a table.
 *
 * @example
 * concat([k.float([1, 2]), k.float(3)]); // 1 2 3
 */
export function concat(vectors: readonly (Vector | Atom)[]): Vector;
export function concat(tables: readonly Table[]): Table;
export function concat(values: readonly KdbValue[]): Vector | Table;
export function concat(values: readonly KdbValue[]): Vector | Table {
  const given: unknown = values;
  if (!Array.isArray(given)) throw invalidValue(`concat takes an array, not ${show(values)}`);
  const all = Array.from(values, asItems);
  const filled = all.filter((part) => part.length > 0);
  if (filled.length <= 1) return filled[0] ?? all.find(isTable) ?? all[0] ?? list([]);
  return filled.every(isTable) ? joinTables(filled) : joinVectors(filled.map(asVector));
}

const isTable = (value: KdbValue) => value.kind === "table";

function asItems(value: KdbValue): Vector | Table {
  if (!isKdbValue(value)) throw invalidValue(`concat takes kdb+ values, not ${show(value)}. Make one with k.`);
  if (hasItems(value)) return value;
  if (value.kind === "function") return list([value]);
  if (value.kind === "dictionary") {
    // In q a repeated key would replace the earlier one, which is a merge and not a join end to end.
    const what = asTable(value) ? "keyed tables" : "dictionaries";
    throw invalidValue(`concat does not merge ${what}. Join their keys and their values apart.`);
  }
  return enlist(value);
}

/** A vector of one item. */
export function enlist(atom: Atom): Vector {
  const { type, array } = simpleType(atom.type);
  const values: Values = array ? new array(1) : [];
  (values as unknown[])[0] = atom.value;
  return vector(type, values);
}

function joinTables(tables: Table[]): Table {
  const names = namesOf(tables[0]!);
  const aligned = tables.map((table) => columnsNamed(table, names));
  const columns = names.map((_, i) => concat(aligned.map((parts) => parts[i]!)));
  return tableOf(names, columns);
}

/** The columns in the order of `names`, which must be all of theirs. */
export function columnsNamed(table: Table, names: readonly string[]): (Vector | Table)[] {
  const own = namesOf(table);
  const columns = columnsOf(table);
  if (own.length === names.length && own.every((name, i) => name === names[i])) return columns;
  const places = new Map(own.map((name, i) => [name, i]));
  if (own.length !== names.length || new Set(names).size !== own.length || !names.every((name) => places.has(name))) {
    throw invalidValue(`A table with the columns ${own.join(", ")} cannot join one with ${names.join(", ")}`);
  }
  return names.map((name) => columns[places.get(name)!]!);
}

function joinVectors(parts: Vector[]): Vector {
  const first = parts[0]!;
  if (parts.some((part) => part.domain !== first.domain)) {
    throw invalidValue("An enumeration joins only others of the same domain. Resolve them to symbols first.");
  }

  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const alike = parts.every((part) => part.type === first.type && part.values.constructor === first.values.constructor);
  if (!alike || Array.isArray(first.values)) checkArrayItems(length);
  if (!alike) {
    if (first.domain !== undefined) throw invalidValue("Resolve 32-bit and 64-bit enumerations before joining them");
    return list(parts.flatMap(allItems));
  }

  const values = allocateLike(first.values, length);
  let at = 0;
  for (const part of parts) {
    if (Array.isArray(values)) {
      for (const item of part.values) (values as unknown[])[at++] = item;
    } else {
      (values as Uint8Array).set(part.values as Uint8Array, at);
      at += part.length;
    }
  }
  return vector(first.type, values, undefined, first.domain);
}
