const RESERVED = /[^A-Za-z0-9._~-]+/g;
const ESCAPE_OR_RESERVED = /%([0-9A-Fa-f]{2})|[^A-Za-z0-9._~%-]+|%/g;

function escapeBytes(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}

/** Escapes all but the unreserved characters, and leaves alone what is escaped already. */
function escapeOnce(text: string): string {
  return text.replace(ESCAPE_OR_RESERVED, (match, hex?: string) => {
    if (hex === undefined) return escapeBytes(match);
    const character = String.fromCharCode(parseInt(hex, 16));
    return /[\w.~-]/.test(character) ? character : match.toUpperCase();
  });
}

/** S3's rule: every segment is kept, and escaped once. */
export function literalPath(path: string): string {
  return path.split("/").map(escapeOnce).join("/") || "/";
}

/** Stores disagree on how to sign a bare `+` or an escaped slash in a key. They all agree on this spelling. */
export function respellForS3(target: string): string {
  return target.replace(/^[^?]*/, (path) => literalPath(path.replace(/%2f/gi, "/")));
}

/** The rule of other services: dot and empty segments go, and the path as sent is escaped again. */
export function normalizedPath(path: string): string {
  const segments: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === "..") segments.pop();
    else if (segment !== "" && segment !== ".") segments.push(segment.replace(RESERVED, escapeBytes));
  }
  return `/${segments.join("/")}${segments.length > 0 && path.endsWith("/") ? "/" : ""}`;
}

export function canonicalQuery(query: string): string {
  return query
    .replaceAll("+", "%20")
    .split("&")
    .filter((parameter) => parameter !== "")
    .map((parameter) => {
      const [name = "", ...value] = parameter.split("=");
      return [escapeOnce(name), escapeOnce(value.join("="))] as const;
    })
    .sort((a, b) => compare(a[0], b[0]) || compare(a[1], b[1]))
    .map((pair) => pair.join("="))
    .join("&");
}

/** Proxies and HTTP libraries add or change these on the way. */
const UNSIGNED =
  /^(authorization|connection|expect|keep-alive|te|trailer|transfer-encoding|upgrade|user-agent|x-amzn-trace-id|proxy-.*)$/;

/** The headers to sign, sorted, with the values of a repeated name joined. */
export function canonicalHeaders(headers: readonly (readonly [string, string])[]): Map<string, string> {
  const joined = new Map<string, string>();
  for (const [writtenName, writtenValue] of headers) {
    const name = writtenName.toLowerCase();
    if (UNSIGNED.test(name)) continue;
    const value = writtenValue.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");
    joined.set(name, joined.has(name) ? `${joined.get(name)},${value}` : value);
  }
  return new Map([...joined].sort(([a], [b]) => compare(a, b)));
}

function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
