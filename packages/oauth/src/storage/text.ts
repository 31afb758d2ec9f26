/**
 * Text as editors save it: UTF-8, or UTF-16 in either byte order, with or without a byte-order mark. Line ends are
 * left as they are. Anything else throws a TypeError, since a guessed letter would be a wrong name or password.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new TypeError(`the text is not valid ${encoding.toUpperCase()}; save it as UTF-8`, { cause });
  }
}

function detectEncoding([first, second]: Uint8Array): string {
  // Without a mark, the zero half of the opening ASCII character gives UTF-16 away.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
