import { KdbError, malformed, truncated, unsupported } from "../errors.js";
import { ANYMAP, attributeOf, DICTIONARY, ENUMERATION, isEnumerationType, LAMBDA, LIST } from "../values/types.js";
import { simpleType, TABLE, Type, type Attribute, type Storage } from "../values/types.js";
import { SORTED_DICTIONARY } from "../wire/read-object.js";
import { Reader } from "../wire/reader.js";
import { unendedSymbol } from "../wire/symbols.js";
import { checkRange, HEAD_BYTES } from "./bytes.js";

/** The first byte of each kind of file. */
export const Magic = { object: 0xff, vector: 0xfe, paged: 0xfd } as const;
/** The second byte of a mapped vector. A serialised object has 1 there, and an old enumeration starts its domain's name. */
export const MAPPED = 0x20;
/** Where the items of a serialised list start. */
export const LIST_START = 8;
/** A mapped vector's values follow 16 bytes that hold its type, attribute and count. */
export const FIELDS_BYTES = 16;

interface Described {
  type: number;
  attribute?: Attribute;
  domain?: string;
}

/** Items of one width, which can be found without reading the others. */
export interface FixedLayout extends Described {
  kind: "fixed";
  storage: Storage;
  start: number;
  length: number;
}

/** A value in the wire format. */
export interface ObjectLayout extends Described {
  kind: "object";
}

export type Layout = FixedLayout | ObjectLayout;

export const INDEX_32 = simpleType(Type.int);
export const INDEX_64 = simpleType(Type.long);

export const isNestedType = (type: number) => type >= ANYMAP && type < TABLE;
/** The values of a column with `u`, `p` or `g` are followed by an index. */
export const hasIndex = (attribute: Attribute | undefined) => attribute !== undefined && attribute !== "s";

/** `head` is the start of a file of `size` bytes. */
export function readLayout(head: Buffer, size: number): Layout {
  const [first, second] = head;
  if (first === undefined) throw truncated("It is empty");
  if (first >= Magic.paged) checkRange(0, 4, size);
  if (first === Magic.object && second === 1) return objectLayout(head, size);
  const hasName = /^[a-z.]/i.test(head.toString("latin1", 1, 2));
  if (first === Magic.object && (second === MAPPED || (hasName && head[8] === 0))) return mapped32(head, size);
  if (first === Magic.vector && second === MAPPED) return mapped(head, FIELDS_BYTES, size);
  if (first === Magic.paged && second === MAPPED) return mapped(head, HEAD_BYTES, size);
  if (first === Magic.vector && hasName) return oldEnumeration(head, size);
  throw new KdbError(
    "FileIsNotKdbDataException",
    `It is not kdb+ data: it starts with 0x${head.toString("hex", 0, 4)}`,
  );
}

function storageOf(type: number): Storage {
  if (type === ANYMAP) return INDEX_64;
  const nested = isNestedType(type) ? type - ANYMAP : undefined;
  if ((nested ?? type) === Type.symbol || nested === ENUMERATION) {
    throw unsupported(`Type ${type} is not a kdb+ type that can be read here`);
  }
  const storage = simpleType(nested ?? type);
  return nested ? INDEX_64 : storage;
}

function objectLayout(head: Buffer, size: number): Layout {
  const type = head.readInt8(2);
  if (type === SORTED_DICTIONARY) return { kind: "object", type: DICTIONARY, attribute: "s" };
  if (type === DICTIONARY || type >= LAMBDA) return { kind: "object", type };
  if (type < 0) return { kind: "object", type: -simpleType(type).type };
  if (isEnumerationType(type)) {
    const reader = new Reader(head, 3);
    return { kind: "object", type: ENUMERATION, domain: reader.symbol(), attribute: attributeOf(reader.byte()) };
  }
  const attribute = attributeOf(head[3]!);
  checkRange(0, LIST_START, size);
  if (type === LIST || type === Type.symbol || type === TABLE) return { kind: "object", type, attribute };
  return fixed({ type, attribute }, simpleType(type), LIST_START, head.readUInt32LE(4), size);
}

function fieldsBefore(start: number, head: Buffer, size: number) {
  checkRange(0, start, size);
  if (start > head.length) throw malformed("Its header is too long");
  const at = start - FIELDS_BYTES;
  return { type: head[at + 2]!, attribute: attributeOf(head[at + 3]!), count: Number(head.readBigUInt64LE(at + 8)) };
}

function mapped(head: Buffer, start: number, size: number): Layout {
  const { type, attribute, count } = fieldsBefore(start, head, size);
  if (start !== HEAD_BYTES || !isEnumerationType(type)) {
    return fixed({ type, attribute }, storageOf(type), start, count, size);
  }
  const domain = new Reader(head, FIELDS_BYTES).symbol();
  return fixed({ type: ENUMERATION, attribute, domain }, INDEX_64, start, count, size);
}

/** kdb+ 2 has a 32-bit count. An enumeration has its domain's name after the first byte, and no type. */
function mapped32(head: Buffer, size: number): Layout {
  checkRange(0, FIELDS_BYTES, size);
  const [type, attribute, count] = [head[8]!, attributeOf(head[10]!), head.readUInt32LE(12)];
  if (head[1] === MAPPED) return fixed({ type, attribute }, storageOf(type), FIELDS_BYTES, count, size);
  const domain = new Reader(head, 1).symbol();
  return fixed({ type: ENUMERATION, attribute, domain }, INDEX_32, FIELDS_BYTES, count, size);
}

/**
 * The fields follow the name, on a multiple of 8. Their first three bytes are unused, so a name may also end in those.
 * That shows as an attribute or a count where there would be zeros, or as a file too short for anything else.
 */
function oldEnumerationFields(head: Buffer, nameEnd: number): number {
  const after = Math.ceil(nameEnd / 8) * 8;
  if (after === 8 || nameEnd > after - 5) return after;
  const overlaps = head.length < after + FIELDS_BYTES || head[after - 5] !== 0 || head.readUIntLE(after, 3) !== 0;
  return overlaps ? after - 8 : after;
}

function oldEnumeration(head: Buffer, size: number): Layout {
  const reader = new Reader(head, 1);
  const domain = reader.symbol();
  const start = oldEnumerationFields(head, reader.position) + FIELDS_BYTES;
  const { attribute, count } = fieldsBefore(start, head, size);
  return fixed({ type: ENUMERATION, attribute, domain }, INDEX_32, start, count, size);
}

/** kdb+ appends without updating the count, so the size decides, unless an index follows the values. */
function fixed(described: Described, storage: Storage, start: number, count: number, size: number): FixedLayout {
  const stored = (size - start) / storage.width;
  checkCount(count, Math.floor(stored));
  const length = hasIndex(described.attribute) ? count : stored;
  if (!Number.isInteger(length)) throw truncated(`It is cut short, part of the way through item ${Math.ceil(stored)}`);
  return { kind: "fixed", ...described, storage, start, length };
}

/** Refuses a file that has fewer items than its header counts. A count that is merely stale is too low, and never too high. */
export function checkCount(stated: number, found: number): void {
  if (stated > found) throw truncated(`It is cut short: its header counts ${stated} items, and it has ${found}`);
}

/** Whether the bytes are only what an editor or a shell adds to a file: spaces, line ends and DOS's end-of-file mark. */
export const isBlank = (bytes: Uint8Array) =>
  bytes.every((byte) => byte === 0x20 || byte === 0x1a || (byte >= 9 && byte <= 13));

/**
 * Checks a symbol list that holds `found` whole symbols and then the bytes `tail`. The tail is ignored if it is blank, or
 * if the header counts exactly the whole symbols. Otherwise it may be what is left of a symbol that rows refer to.
 */
export function checkSymbolsEnd(stated: number, found: number, tail: Uint8Array): void {
  checkCount(stated, found);
  if (!isBlank(tail) && (stated !== found || found === 0)) throw unendedSymbol();
}
