import { invalidValue } from "../errors.js";
import { checkDepth } from "../limits.js";
import { encodeSymbols } from "../text.js";
import type { Atom, KdbFunction, KdbValue, Vector } from "../values/model.js";
import { attributeByte, ENUMERATION, LIST, simpleType, Type } from "../values/types.js";
import { hasPartCount, SORTED_DICTIONARY } from "./read-object.js";

/** Output is walked twice, to count and then to fill, so that it takes one buffer of exactly the right size. */
export interface Sink {
  /** How many bytes it has been given. */
  readonly position: number;
  byte(value: number): void;
  bytes(values: ArrayBufferView): void;
  symbols(names: readonly string[]): void;
}

export class Counter implements Sink {
  /** Symbols cannot be measured without encoding them, so that work can be kept here for the second walk. */
  readonly encoded: Buffer[] | undefined;
  position = 0;

  constructor(encoded?: Buffer[]) {
    this.encoded = encoded;
  }

  byte(): void {
    this.position++;
  }

  bytes(values: ArrayBufferView): void {
    this.position += values.byteLength;
  }

  symbols(names: readonly string[]): void {
    const bytes = encodeSymbols(names);
    this.encoded?.push(bytes);
    this.position += bytes.length;
  }
}

class Filler implements Sink {
  readonly buffer: Buffer;
  position = 0;
  readonly #encoded: readonly Buffer[];
  #next = 0;

  constructor({ position, encoded = [] }: Counter) {
    this.buffer = Buffer.allocUnsafe(position);
    this.#encoded = encoded;
  }

  byte(value: number): void {
    this.buffer[this.position++] = value;
  }

  bytes(values: ArrayBufferView): void {
    const bytes =
      values instanceof Uint8Array ? values : new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    this.buffer.set(bytes, this.position);
    this.position += bytes.length;
  }

  symbols(): void {
    this.bytes(this.#encoded[this.#next++]!);
  }
}

/** The bytes that `write` produces. `checkSize` can refuse them before they are allocated. */
export function serialise(write: (sink: Sink) => void, checkSize: (size: number) => void): Buffer {
  const counter = new Counter([]);
  write(counter);
  checkSize(counter.position);
  const filler = new Filler(counter);
  write(filler);
  return filler.buffer;
}

export function writeObject(sink: Sink, value: KdbValue, maxDepth: number, depth = 0): void {
  checkDepth(depth, maxDepth);
  for (const part of writeHead(sink, value)) writeObject(sink, part, maxDepth, depth + 1);
}

const NO_PARTS: readonly KdbValue[] = [];

/** Writes an object up to any objects inside it, and returns those. */
export function writeHead(sink: Sink, value: KdbValue): readonly KdbValue[] {
  if (value.kind === "vector") {
    writeVectorHead(sink, value);
    if (value.type === LIST) return value.values;
    writeValues(sink, value);
    return NO_PARTS;
  }
  sink.byte(value.kind === "dictionary" && value.attribute ? SORTED_DICTIONARY : value.type);
  switch (value.kind) {
    case "atom":
      writeAtom(sink, value);
      return NO_PARTS;
    case "dictionary":
      return [value.keys, value.values];
    case "table":
      sink.byte(attributeByte(value.attribute));
      return [value.flip];
    case "function":
      writeLabel(sink, value);
      return value.parts;
  }
}

export function writeVectorHead(sink: Sink, { type, attribute, length }: Vector): void {
  sink.byte(type);
  sink.byte(attributeByte(attribute));
  writeCount(sink, length);
}

function writeCount(sink: Sink, count: number): void {
  for (let shift = 0; shift < 32; shift += 8) sink.byte(count >>> shift);
}

const guidBytes = (guid: string) => Buffer.from(guid.replaceAll("-", ""), "hex");

export function writeValues(sink: Sink, vector: Exclude<Vector, { type: 0 }>): void {
  if (vector.type === ENUMERATION) {
    throw invalidValue(`An enumeration of ${vector.domain} must be resolved to symbols before it is serialised`);
  }
  if (vector.type === Type.symbol) sink.symbols(vector.values);
  else if (vector.type === Type.guid) for (const guid of vector.values) sink.bytes(guidBytes(guid));
  else sink.bytes(vector.values);
}

const scratch = Buffer.alloc(8);

function writeAtom(sink: Sink, { type, value, nanBytes }: Atom): void {
  if (nanBytes) return sink.bytes(nanBytes);
  if (typeof value === "string") return type === -Type.symbol ? sink.symbols([value]) : sink.bytes(guidBytes(value));
  const { array, width } = simpleType(type);
  if (typeof value === "bigint") scratch.writeBigInt64LE(value);
  else if (array === Float64Array) scratch.writeDoubleLE(value);
  else if (array === Float32Array) scratch.writeFloatLE(value);
  else scratch.writeInt32LE(value);
  for (let i = 0; i < width; i++) sink.byte(scratch[i]!);
}

function writeLabel(sink: Sink, { type, label, parts }: KdbFunction): void {
  if (typeof label === "string") sink.symbols([label]);
  else if (typeof label === "number") sink.byte(label);
  else if (hasPartCount(type)) writeCount(sink, parts.length);
}
