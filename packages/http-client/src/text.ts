/** A byte-order mark overrides `charset`, and is dropped. Throws a `RangeError` for an unknown charset. */
export function decodeText(bytes: Buffer, charset = "utf-8"): string {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.toString("utf8", 3);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) charset = "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) charset = "utf-16be";
  if (charset === "utf-8") return bytes.toString();
  const decoder = new TextDecoder(charset);
  // Without `stream`, some releases of Node read windows-1252 as Latin-1, and lose the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
