import { OAuthError } from "../../shared/errors.js";
import { isLoopback } from "../../shared/connection.js";

/** A wildcard over URLs. */
export interface Domain {
  /** Equal for two spellings of one pattern. */
  readonly key: string;
  /** Compared item by item: the greater is the more specific. */
  readonly specificity: readonly number[];
  matches(url: URL): boolean;
}

const MAX_LENGTH = 2048;
const PARTS = /^(?:(https?|\*):\/\/)?(\[[^\]]+\]\*?|[^/:[\]]+)(?::(\d+\*?|\*))?(\/.*)?$/i;
const IPV4 = /^\d+\.\d+\.\d+\.\d+$/;
const IPV4_PATTERN = /^\d+(\.(\d+|\*)){3}$/;

export function parseDomain(text: string): Domain {
  if (typeof text !== "string" || text.length > MAX_LENGTH) {
    throw invalid(`A domain must be text of at most ${MAX_LENGTH} characters`);
  }
  // The text is not shown, since these are the parts of a URL that hold secrets.
  if (/^([^/@]*\/\/)?[^/@]*@|[?#]/.test(text)) throw invalid("A domain cannot have a user name, a query or a fragment");
  const [, writtenScheme, writtenHost, starredPort, writtenPath = "/"] = PARTS.exec(text.trim()) ?? [];
  // A star glued to a port, as in `http://localhost:8080*`, opens the path alone.
  const writtenPort = starredPort?.replace(/(?<=\d)\*/, "");
  if (!writtenHost || Number(writtenPort) > 65535) throw invalid(`The domain '${text}' cannot be read`);

  // A star glued to the end of a name, as in `http://localhost*`, opens the port and the path but never the name.
  const openEnded = /[^.*]\*$/.test(writtenHost);
  const host = canonicalHost(openEnded ? writtenHost.slice(0, -1) : writtenHost, text);
  const scheme = writtenScheme?.toLowerCase();
  const impliedPort = scheme === undefined || scheme === "*" || host === "*" || openEnded ? "*" : defaultPort(scheme);
  const port = writtenPort?.replace(/^0+(?=\d)/, "") ?? impliedPort;
  const path = canonicalPath(new URL(`http://host${writtenPath}`).pathname).replace(/\/\*?$/, "");

  const matchesHost = hostMatcher(host);
  const matchesPath = pathMatcher(path);
  return {
    key: `${scheme ?? ""}://${host}:${port}${path}`,
    specificity: [
      Number(!host.includes("*")),
      literalLength(host),
      literalLength(path),
      Number(port !== "*"),
      scheme === "*" ? 0 : scheme === undefined ? 1 : 2,
    ],
    matches: (url) =>
      matchesScheme(scheme, url) &&
      (port === "*" || port === (url.port || defaultPort(url.protocol.slice(0, -1)))) &&
      matchesHost(url.hostname.replace(/\.$/, "")) &&
      matchesPath(url.pathname),
  };
}

export function mostSpecificFirst(a: Domain, b: Domain): number {
  return b.specificity.map((rank, at) => rank - a.specificity[at]!).find((difference) => difference !== 0) ?? 0;
}

function invalid(problem: string): OAuthError {
  const remedy = "Write it as [scheme://]host[:port][/path], such as *.example.com or http://localhost:8080/api";
  return new OAuthError("InvalidDomainException", `${problem}. ${remedy}.`);
}

const defaultPort = (scheme: string): string => (scheme === "http" ? "80" : "443");
const literalLength = (pattern: string): number => pattern.replaceAll("*", "").length;

function canonicalHost(host: string, text: string): string {
  if (host === "*" || (host.includes("*") && IPV4_PATTERN.test(host))) return host;
  if (!URL.canParse(`http://${host}`) || host.includes("\\")) throw invalid(`The domain '${text}' has a bad host`);
  const canonical = new URL(`http://${host}`).hostname.replaceAll("%2A", "*").replace(/\.$/, "");
  if (canonical.lastIndexOf("*") > Math.max(canonical.lastIndexOf("."), 0)) {
    throw invalid(`The domain '${text}' has a wildcard in its last label, which would match other people's hosts`);
  }
  return canonical;
}

/** Gives escapes one spelling: letters and digits plain, the rest in upper case. */
function canonicalPath(path: string): string {
  return path.replace(/%[0-9a-f]{2}/gi, (escape) => {
    const character = String.fromCharCode(parseInt(escape.slice(1), 16));
    return /[\w~.-]/.test(character) ? character : escape.toUpperCase();
  });
}

function matchesScheme(scheme: string | undefined, { protocol, hostname }: URL): boolean {
  if (protocol !== "http:" && protocol !== "https:") return false;
  if (scheme === undefined) return protocol === "https:" || isLoopback(hostname);
  return scheme === "*" || protocol === `${scheme}:`;
}

function hostMatcher(pattern: string): (hostname: string) => boolean {
  if (pattern === "*") return () => true;
  if (!pattern.includes("*")) return (hostname) => hostname === pattern;

  // A star in front of a name stands for whole labels: `*example.com` must not match `notexample.com`.
  const prefix = /^\*\.|^\*(?=[a-z0-9])/.exec(pattern)?.[0] ?? "";
  const wanted = pattern.slice(prefix.length).split(".");
  const addressesOnly = IPV4_PATTERN.test(pattern);
  return (hostname) => {
    const labels = hostname.split(".");
    const extra = labels.length - wanted.length;
    if (extra < (prefix === "*." ? 1 : 0) || (extra > 0 && prefix === "")) return false;
    if (addressesOnly && !IPV4.test(hostname)) return false;
    return wanted.every((label, at) => matchesGlob(label, labels[extra + at]!));
  };
}

/** A path covers itself and what is below it: `/v1` covers `/v1/a`, but not `/v10`. */
function pathMatcher(pattern: string): (pathname: string) => boolean {
  if (pattern === "") return () => true;
  return (pathname) => matchesGlob(`${pattern}/*`, `${canonicalPath(pathname)}/`);
}

/** Takes the first fit of each piece, so that no input makes it backtrack. */
function matchesGlob(pattern: string, text: string): boolean {
  const [first = "", ...pieces] = pattern.split("*");
  const last = pieces.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let position = first.length;
  for (const piece of pieces) {
    const found = text.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return text.length - last.length >= position && text.endsWith(last);
}
