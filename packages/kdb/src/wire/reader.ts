import { truncated } from "../errors.js";
import { checkArrayItems } from "../limits.js";
import { decodeText, formatGuid } from "../text.js";
import type { Values } from "../values/model.js";
import type { NumericArray, NumericArrayConstructor, Storage } from "../values/types.js";
import { internSymbols, unendedSymbol, usualSymbol } from "./symbols.js";

/** V8 keeps typed arrays up to this size on its heap, where they are cheap to make. */
const SMALL_BYTES = 64;
/** Fewer symbols than this do not repay a table of their own. */
const FEW_SYMBOLS = 64;

/** A cursor over bytes, which checks that they are there before it allocates anything. */
export class Reader {
  readonly bytes: Buffer;
  readonly littleEndian: boolean;
  position: number;

  constructor(bytes: Buffer, position = 0, littleEndian = true) {
    this.bytes = bytes;
    this.position = position;
    this.littleEndian = littleEndian;
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  need(count: number): void {
    if (count > this.remaining) {
      throw truncated(`The data is cut short: a value needs ${count} more bytes, and ${this.remaining} are left`);
    }
  }

  /** Moves past `count` bytes and returns where they start. */
  skip(count: number): number {
    this.need(count);
    this.position += count;
    return this.position - count;
  }

  byte(): number {
    return this.bytes[this.skip(1)]!;
  }

  /** A type number, which is signed. */
  type(): number {
    return (this.byte() << 24) >> 24;
  }

  count(): number {
    return this.littleEndian ? this.bytes.readUInt32LE(this.skip(4)) : this.bytes.readUInt32BE(this.skip(4));
  }

  number({ array, width }: Storage): number | bigint {
    const { bytes, littleEndian } = this;
    const at = this.skip(width);
    if (array === BigInt64Array) return littleEndian ? bytes.readBigInt64LE(at) : bytes.readBigInt64BE(at);
    if (array === Float64Array) return littleEndian ? bytes.readDoubleLE(at) : bytes.readDoubleBE(at);
    if (array === Float32Array) return littleEndian ? bytes.readFloatLE(at) : bytes.readFloatBE(at);
    if (array === Uint8Array) return bytes[at]!;
    return littleEndian ? bytes.readIntLE(at, width) : bytes.readIntBE(at, width);
  }

  guid(): string {
    return formatGuid(this.bytes, this.skip(16));
  }

  symbol(): string {
    const start = this.position;
    const usual = usualSymbol(this.bytes, start);
    if (usual !== undefined) {
      this.position += usual.length + 1;
      return usual;
    }
    const end = this.bytes.indexOf(0, start);
    if (end < 0) throw unendedSymbol();
    this.position = end + 1;
    return decodeText(this.bytes, start, end);
  }

  values({ array, width }: Storage, count: number): Values {
    this.need(count * (width || 1));
    if (array) return this.#numbers(array, count);
    checkArrayItems(count);
    if (width) return Array.from({ length: count }, () => this.guid());
    if (count < FEW_SYMBOLS) {
      const few = new Array<string>(count);
      for (let i = 0; i < count; i++) few[i] = this.symbol();
      return few;
    }
    const { symbols, end } = internSymbols(this.bytes, this.position, count);
    this.position = end;
    return symbols;
  }

  /** Copies, because the source may be unaligned, and its owner may reuse it. */
  #numbers(array: NumericArrayConstructor, count: number): NumericArray {
    const width = array.BYTES_PER_ELEMENT;
    const size = count * width;
    if (size <= SMALL_BYTES) {
      const start = this.position;
      const small = new array(count);
      const storage = { array, width };
      let i = 0;
      if (width === 1) for (const from = this.skip(size); i < count; i++) small[i] = this.bytes[from + i]!;
      // A NaN is left to the copy below, which keeps its bits.
      else while (i < count && !Number.isNaN((small[i] = this.number(storage)))) i++;
      if (i === count) return small;
      this.position = start;
    }
    const copy = Buffer.allocUnsafeSlow(size);
    this.bytes.copy(copy, 0, this.skip(size), this.position);
    if (!this.littleEndian) {
      if (width === 2) copy.swap16();
      if (width === 4) copy.swap32();
      if (width === 8) copy.swap64();
    }
    return new array(copy.buffer, 0, count);
  }
}
