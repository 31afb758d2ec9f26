import { isUtf8 } from "node:buffer";
import { invalidValue } from "./errors.js";

// kdb+ text is bytes, and UTF-8 only by habit. In a symbol that is not UTF-8, each byte over 0x7f is held as the lone
// surrogate 0xdc00 + byte. No UTF-8 decodes to one of those, so the bytes can be written again exactly.
const ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const ESCAPED_BYTES = /[\udc80-\udcff]/gu;

export function asBuffer(view: ArrayBufferView): Buffer {
  return Buffer.isBuffer(view) ? view : Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

export function decodeText(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString("utf8", start, end);
  if (!text.includes("\ufffd") || isUtf8(bytes.subarray(start, end))) return text;
  return bytes
    .toString("latin1", start, end)
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(ESCAPE + byte.charCodeAt(0)));
}

export function encodeText(text: string): Buffer {
  if (!ESCAPED_BYTE.test(text)) return Buffer.from(text);
  const pieces = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, i) => (i % 2 ? Buffer.of(piece.charCodeAt(0) - ESCAPE) : Buffer.from(piece))),
  );
}

/** Each symbol and a zero byte. They are nearly always short and ASCII, for which a loop beats a call into Node. */
export function encodeSymbols(symbols: readonly string[]): Buffer {
  let size = symbols.length;
  for (let index = 0; index < symbols.length; index++) size += symbols[index]!.length;
  let buffer = Buffer.allocUnsafe(size);
  let at = 0;
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index]!;
    let length = 0;
    for (; length < symbol.length; length++) {
      const code = symbol.charCodeAt(length);
      if (code === 0 || code > 0x7f) break;
      buffer[at + length] = code;
    }
    if (length < symbol.length) {
      if (symbol.includes("\0")) throw invalidValue("A symbol cannot contain a zero byte");
      const bytes = encodeText(symbol);
      size += bytes.length - symbol.length;
      if (size > buffer.length) buffer = Buffer.concat([buffer], size * 2);
      length = bytes.copy(buffer, at);
    }
    buffer[at + length] = 0;
    at += length + 1;
  }
  return buffer.subarray(0, size);
}

/** Text for people, in which bytes that were not UTF-8 are taken as Latin-1. */
export function readable(text: string): string {
  if (!ESCAPED_BYTE.test(text)) return text;
  return text.replace(ESCAPED_BYTES, (byte) => String.fromCharCode(byte.charCodeAt(0) - ESCAPE));
}

export function charsToText(chars: Uint8Array): string {
  // Asking a short array for its buffer makes V8 move it off the heap, which costs more than this loop.
  if (chars.length <= 64 && chars.every((byte) => byte < 0x80)) {
    return String.fromCharCode.apply(null, chars as unknown as number[]);
  }
  return readable(decodeText(asBuffer(chars), 0, chars.length));
}

export function formatGuid(bytes: Buffer, start: number): string {
  const hex = bytes.toString("hex", start, start + 16);
  return [hex.slice(0, 8), hex.slice(8, 12), hex.slice(12, 16), hex.slice(16, 20), hex.slice(20)].join("-");
}
