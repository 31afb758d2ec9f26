import { isUtf8 } from "node:buffer";

interface DecodeOptions {
  /** What the sender declared. A byte-order mark overrides it. Without either, the text is UTF-8 or UTF-16. */
  charset?: string | undefined;
  /** Gives U+FFFD for bytes that are not valid, instead of throwing. */
  lenient?: boolean;
}

/** The charset that a `Content-Type` header declares, in lower case. */
export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*"?([^\s";,]+)/i.exec(contentType)?.[1]?.toLowerCase();
}

/**
 * Decodes text as editors save it and as servers send it, without its byte-order mark. It throws a `RangeError` for an
 * unknown charset, and a `TypeError` for bytes that are not valid, since a guessed letter would be a wrong name.
 */
export function decodeText(bytes: Uint8Array, { charset, lenient = false }: DecodeOptions = {}): string {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? charset ?? unmarkedEncoding(bytes);
  if (encoding === "utf-8" && (lenient || isUtf8(bytes))) {
    const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return buffer.toString("utf8", marked ? 3 : 0);
  }
  const decoder = new TextDecoder(encoding, { fatal: !lenient });
  try {
    // Without `stream`, some releases of Node read windows-1252 as Latin-1, and lose the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (cause) {
    throw new TypeError(`the text is not valid ${encoding.toUpperCase()}; save it as UTF-8`, { cause });
  }
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return undefined;
}

/** The zero half of an opening ASCII character gives UTF-16 away. */
function unmarkedEncoding(bytes: Uint8Array): string {
  if (bytes.length < 2 || (bytes[0] === 0) === (bytes[1] === 0)) return "utf-8";
  return bytes[0] === 0 ? "utf-16be" : "utf-16le";
}
