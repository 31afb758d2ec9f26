import { truncated } from "../errors.js";
import { decodeText } from "../text.js";

const MAX_INTERNED = 1 << 16;
/** A symbol's bytes are folded into two 32-bit words, which hold up to this many exactly. */
const EXACT_BYTES = 8;

export const unendedSymbol = () => truncated("The data is cut short in the middle of a symbol");

const USUAL_BYTES = 32;
const RECENT = new Array<string>(4096).fill("");

/**
 * The symbol at `start`, if it is short and ASCII. Small messages repeat the same few names, and a table of those last
 * seen is several times quicker than a call into Node.
 */
export function usualSymbol(bytes: Buffer, start: number): string | undefined {
  let end = start;
  let hash = 0;
  for (let byte; (byte = bytes[end]) !== 0; end++) {
    if (byte === undefined || byte > 0x7f || end - start === USUAL_BYTES) return undefined;
    hash = Math.imul(hash ^ byte, 0x9e3779b1);
  }
  const slot = hash >>> 20;
  const recent = RECENT[slot]!;
  let isSame = recent.length === end - start;
  for (let i = 0; isSame && i < recent.length; i++) isSame = recent.charCodeAt(i) === bytes[start + i];
  return isSame ? recent : (RECENT[slot] = bytes.toString("latin1", start, end));
}

/** A column repeats a few symbols many times. A table by hash of those last seen saves decoding them again. */
export function internSymbols(bytes: Buffer, start: number, count: number): { symbols: string[]; end: number } {
  const slots = Math.min(MAX_INTERNED, 2 ** Math.ceil(Math.log2(count)));
  const seen = new Array<string>(slots).fill("");
  /** For each slot: the two words, the length, and where the symbol was. All zero describes the empty symbol. */
  const keys = new Int32Array(slots * 4);
  const symbols = new Array<string>(count);
  for (let i = 0; i < count; i++) {
    let end = start;
    let low = 0;
    let high = 0;
    for (let byte; (byte = bytes[end]); end++) {
      high = ((high << 8) | (high >>> 24)) ^ (low >>> 24);
      low = (low << 8) | byte;
    }
    if (end >= bytes.length) throw unendedSymbol();

    const length = end - start;
    const slot = (Math.imul(Math.imul(high, 0x85ebca6b) ^ low, 0x9e3779b1) >>> 16) & (slots - 1);
    const key = slot * 4;
    const isAlike = keys[key] === low && keys[key + 1] === high && keys[key + 2] === length;
    if (!isAlike || (length > EXACT_BYTES && !sameBytes(bytes, keys[key + 3]! >>> 0, start, end))) {
      seen[slot] = decodeText(bytes, start, end);
      keys[key] = low;
      keys[key + 1] = high;
      keys[key + 2] = length;
      keys[key + 3] = start;
    }
    symbols[i] = seen[slot]!;
    start = end + 1;
  }
  return { symbols, end: start };
}

function sameBytes(bytes: Buffer, other: number, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] !== bytes[other++]) return false;
  return true;
}
