import { invalidValue, unsupported } from "../errors.js";
import { checkMessageBytes, MAX_DEPTH, MAX_INT32 } from "../limits.js";
import { asBuffer, encodeText } from "../text.js";
import { vector, type Enumeration, type KdbValue, type List, type Vector } from "../values/model.js";
import {
  ANYMAP,
  attributeByte,
  ENUMERATION,
  LIST,
  NULL_INT,
  NULL_LONG,
  Type,
  type Attribute,
} from "../values/types.js";
import { serialise, writeObject, writeValues, type Sink } from "../wire/write-object.js";
import { LONG_FORM, SHORT_TYPE_BIAS } from "./anymap.js";
import { HEAD_BYTES } from "./bytes.js";
import { FIELDS_BYTES, hasIndex, Magic, MAPPED } from "./layout.js";

/** The content of one file, in pieces, and what its name adds to the value's. */
export interface Image {
  suffix: "" | "#";
  pieces: Uint8Array[];
}

const MAX_SHORT_STRING = 95;
const SHORT_REFERENCE = 1n << 56n;
const OLD_NAME_BYTES = 8;

const inOneBuffer = (write: (sink: Sink) => void) => serialise(write, (size) => checkMessageBytes(size, MAX_INT32));

function fields(magic: [number, number], type: number, attribute: Attribute | undefined, count: number): Buffer {
  const bytes = Buffer.alloc(FIELDS_BYTES);
  bytes.set([...magic, type, attributeByte(attribute)]);
  bytes.writeBigUInt64LE(BigInt(count), 8);
  return bytes;
}

function pagedHead(type: number, attribute: Attribute | undefined, count: number, domain = ""): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.set([Magic.paged, MAPPED]);
  head.set(encodeText(domain), FIELDS_BYTES);
  head.set(fields([Magic.paged, Number(type === ANYMAP)], type, attribute, count), HEAD_BYTES - FIELDS_BYTES);
  return head;
}

const isText = (item: KdbValue) => Math.abs(item.type) === Type.char;

/** The files that q's `set` would write for a value, the one with no suffix last. */
export function imagesOf(value: KdbValue, dropAttributes: boolean): Image[] {
  const isMapped =
    value.kind === "vector" &&
    (value.type === LIST ? value.length > 0 && value.values.every(isText) : value.type !== Type.symbol);
  if (!isMapped) return [{ suffix: "", pieces: [serialised(value)] }];
  if (!hasIndex(value.attribute)) return mappedImages(value);
  if (dropAttributes) return mappedImages(vector(value.type, value.values, undefined, value.domain));
  throw unsupported(
    `The ${value.attribute} attribute cannot be written. Pass { dropAttributes: true } to leave it out`,
  );
}

function serialised(value: KdbValue): Buffer {
  return inOneBuffer((sink) => {
    sink.bytes(Uint8Array.of(Magic.object, 1));
    writeObject(sink, value, MAX_DEPTH);
  });
}

function mappedImages(value: Vector): Image[] {
  if (value.type === LIST) return stringImages(value);
  if (value.type === ENUMERATION) return [{ suffix: "", pieces: enumerationPieces(value) }];
  const values = Array.isArray(value.values) ? inOneBuffer((sink) => writeValues(sink, value)) : asBuffer(value.values);
  return [{ suffix: "", pieces: [fields([Magic.vector, MAPPED], value.type, value.attribute, value.length), values] }];
}

/** 32-bit indices come from an old file, and go back to that form where its header is known. */
function enumerationPieces({ values, domain, attribute, length }: Enumeration): Uint8Array[] {
  const name = encodeText(domain);
  if (name.length >= HEAD_BYTES - 2 * FIELDS_BYTES) throw invalidValue("The domain's name is too long");
  if (values instanceof Int32Array && name.length <= OLD_NAME_BYTES - 2) {
    const head = Buffer.concat([Buffer.of(Magic.vector), name], OLD_NAME_BYTES);
    return [head, fields([0, 0], 0, attribute, length), asBuffer(values)];
  }
  const widen = (index: number) => (index === NULL_INT ? NULL_LONG : BigInt(index));
  const wide = values instanceof Int32Array ? BigInt64Array.from(values, widen) : values;
  return [pagedHead(ENUMERATION, attribute, length, domain), asBuffer(wide)];
}

function stringImages({ values: rows, attribute, length }: List): Image[] {
  const references = new BigInt64Array(length);
  const data = inOneBuffer((sink) => {
    for (const [index, row] of rows.entries()) {
      const isLong = row.kind === "vector" && (row.length > MAX_SHORT_STRING || row.attribute === "s");
      while (isLong && sink.position % FIELDS_BYTES !== 0) sink.byte(0);
      references[index] = BigInt(sink.position) | (isLong ? 0n : SHORT_REFERENCE);
      if (isLong) {
        const head = fields([LONG_FORM, 0], Type.char, row.attribute === "s" ? "s" : undefined, row.length);
        sink.bytes(head.fill(1, 4, 5));
      } else {
        sink.byte(row.type + SHORT_TYPE_BIAS);
        sink.byte(row.kind === "atom" ? (row.value as number) : (row as Vector).length);
      }
      if (row.kind === "vector") sink.bytes(row.values as Uint8Array);
    }
  });
  return [
    { suffix: "#", pieces: [pagedHead(Type.byte, undefined, 0), data] },
    { suffix: "", pieces: [pagedHead(ANYMAP, attribute, length), asBuffer(references)] },
  ];
}
