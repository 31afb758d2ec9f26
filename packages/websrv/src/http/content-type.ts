import { MIMEType } from "node:util";

export interface ContentType {
  readonly kind: "json" | "form" | "text" | "bytes";
  readonly charset?: string | undefined;
}

/** Node's parser takes more than linear time over a run of spaces. */
const MAX_LENGTH = 1_000;

const JSON_TYPE: ContentType = { kind: "json" };

/** What a `Content-Type` header says of a body. It gives nothing for a header that is no media type. */
export function parseContentType(header: string | null | undefined): ContentType | undefined {
  if (!header) return { kind: "bytes" };
  if (header === "application/json") return JSON_TYPE;
  if (header.length > MAX_LENGTH) return undefined;
  try {
    const { essence, params } = new MIMEType(header);
    const charset = params.get("charset") ?? undefined;
    if (/[/+]json$/.test(essence)) return { kind: "json", charset };
    if (essence === "application/x-www-form-urlencoded") return { kind: "form", charset };
    return { kind: /^text\/|[/+]xml$/.test(essence) ? "text" : "bytes", charset };
  } catch {
    return undefined;
  }
}
