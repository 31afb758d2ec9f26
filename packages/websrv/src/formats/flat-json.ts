// Starting `JSON.stringify` costs more than writing a few short values does, and most replies are no more than that.
const MAX_KEYS = 8;
const MAX_LENGTH = 48;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Whether a text is short, and is printable ASCII that JSON writes as it is. */
function isPlain(text: string): boolean {
  if (text.length > MAX_LENGTH) return false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false;
  }
  return true;
}

function scalarJson(value: unknown): string | undefined {
  if (typeof value === "string") return isPlain(value) ? `"${value}"` : undefined;
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : undefined;
  return typeof value === "boolean" || value === null ? String(value) : undefined;
}

/** The JSON of a scalar, or of a plain object with a few of them. It gives nothing for any other value. */
export function flatJson(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return scalarJson(value);
  if (Object.getPrototypeOf(value) !== Object.prototype || "toJSON" in value) return undefined;
  const keys = Object.keys(value);
  if (keys.length > MAX_KEYS) return undefined;
  let json = "{";
  for (const key of keys) {
    const item = scalarJson((value as Record<string, unknown>)[key]);
    if (item === undefined || !isPlain(key)) return undefined;
    json += (json.length === 1 ? '"' : ',"') + key + '":' + item;
  }
  return json + "}";
}
