import { MIMEType } from "node:util";

/** The charset that a `Content-Type` header declares. It throws a `TypeError` for a header that is no media type. */
export function charsetOf(contentType: string): string | undefined {
  return (contentType.includes(";") && new MIMEType(contentType).params.get("charset")) || undefined;
}

/** It throws a `RangeError` for an unknown charset, and a `TypeError` for bytes that are not valid in the charset. */
export function decodeText(bytes: Uint8Array, charset = "utf-8"): string {
  const decoder = new TextDecoder(charset, { fatal: true });
  // Without `stream`, Node 20 reads windows-1252 as Latin-1, and loses the euro sign.
  return decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
}
