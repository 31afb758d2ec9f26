import { hasCode, KdbError, malformed, unsupported } from "../errors.js";
import { checkArrayItems, checkDepth, type ItemBudget } from "../limits.js";
import { readable } from "../text.js";
import { Atom, Dictionary, GENERIC_NULL, KdbFunction, list, Table, vector, type KdbValue } from "../values/model.js";
import { attributeOf, DICTIONARY, ENUMERATION, isEnumerationType, LAMBDA, LIST } from "../values/types.js";
import { simpleType, TABLE, Type, UNARY, type Storage } from "../values/types.js";
import type { Reader } from "./reader.js";

export const ERROR = -128;
export const SORTED_DICTIONARY = 127;
const LAST_PRIMITIVE = 103;
const LAST_COMPOUND = 105;
const LAST_DERIVED = 111;

export const hasPartCount = (type: number) => type > LAST_PRIMITIVE && type <= LAST_COMPOUND;

export interface ObjectFormat {
  maxDepth: number;
  /** How the indices of an enumeration are stored. Only files have them. */
  indices?: Storage;
  /** Charged for each object inside the first, and for each symbol and GUID of a vector. */
  budget?: ItemBudget;
}

/** Reads one serialised object, as found in messages, logs and single-object files. */
export function readObject(reader: Reader, format: ObjectFormat, depth = 0): KdbValue {
  checkDepth(depth, format.maxDepth);
  const type = reader.type();
  if (type === ERROR) throw new KdbError("RemoteException", readable(reader.symbol()));
  if (type < 0) return readAtom(reader, type);
  if (type === DICTIONARY || type === SORTED_DICTIONARY) {
    const [keys, values] = readObjects(reader, format, depth, 2);
    return wellFormed(() => new Dictionary(keys!, values!, type === DICTIONARY ? undefined : "s"));
  }
  if (type >= LAMBDA) return readFunction(reader, format, depth, type);
  if (format.indices && isEnumerationType(type)) {
    const domain = reader.symbol();
    const attribute = attributeOf(reader.byte());
    return vector(ENUMERATION, reader.values(format.indices, reader.count()), attribute, domain);
  }

  const attribute = attributeOf(reader.byte());
  if (type === LIST) return list(readObjects(reader, format, depth, reader.count()), attribute);
  if (type !== TABLE) {
    const storage = simpleType(type);
    const count = reader.count();
    if (!storage.array) format.budget?.spend(count);
    return vector(type, reader.values(storage, count), attribute);
  }
  format.budget?.spend(1);
  const flip = readObject(reader, format, depth + 1);
  return wellFormed(() => new Table(flip, attribute));
}

/** Parts that do not fit together are the data's fault here, and not the caller's. */
export function wellFormed<T>(build: () => T): T {
  try {
    return build();
  } catch (error) {
    throw hasCode(error, "InvalidValueException") ? malformed(error.message) : error;
  }
}

function readObjects(reader: Reader, format: ObjectFormat, depth: number, count: number): KdbValue[] {
  reader.need(count * 2);
  checkArrayItems(count);
  format.budget?.spend(count);
  // Grown as it is read: nested lists could otherwise each claim the same remaining bytes.
  const items = [];
  for (let i = 0; i < count; i++) items.push(readObject(reader, format, depth + 1));
  return items;
}

export function readAtom(reader: Reader, type: number): Atom {
  if (type === -Type.symbol) return new Atom(type, reader.symbol());
  if (type === -Type.guid) return new Atom(type, reader.guid());
  const start = reader.position;
  const value = reader.number(simpleType(type));
  if (!Number.isNaN(value)) return new Atom(type, value);
  const nanBytes = new Uint8Array(reader.bytes.subarray(start, reader.position));
  return new Atom(type, value, reader.littleEndian ? nanBytes : nanBytes.reverse());
}

function readFunction(reader: Reader, format: ObjectFormat, depth: number, type: number): KdbFunction {
  if (type > LAST_DERIVED) throw unsupported(`Type ${type} is not a kdb+ type that can be read here`);
  if (type >= UNARY && type <= LAST_PRIMITIVE) {
    const code = reader.byte();
    return type === UNARY && code === 0 ? GENERIC_NULL : new KdbFunction(type, code, []);
  }
  const context = type === LAMBDA ? reader.symbol() : undefined;
  return new KdbFunction(type, context, readObjects(reader, format, depth, hasPartCount(type) ? reader.count() : 1));
}
