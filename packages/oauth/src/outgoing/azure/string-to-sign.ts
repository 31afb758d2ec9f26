export interface AzureRequest {
  method: string;
  /** As it is sent, query included. */
  path: string;
  /** Names are in lower case. */
  headers: ReadonlyMap<string, string>;
}

export type AzureService = "storage" | "table" | "monitor";

export interface AzureSigning {
  service: AzureService;
  account: string;
  /** The headers signed by value alone, in order. */
  signValues?: readonly string[];
  /** The headers signed as `name:value`. */
  signHeaders?: readonly string[];
}

const SIGNED_VALUES: Record<AzureService, readonly string[]> = {
  storage: [
    "content-encoding",
    "content-language",
    "content-length",
    "content-md5",
    "content-type",
    "date",
    "if-modified-since",
    "if-match",
    "if-none-match",
    "if-unmodified-since",
    "range",
  ],
  table: ["content-md5", "content-type", "x-ms-date"],
  monitor: ["content-length", "content-type"],
};

export function stringToSign({ method, path, headers }: AzureRequest, signing: AzureSigning): string {
  const {
    service,
    account,
    signValues = SIGNED_VALUES[service],
    signHeaders = namedHeaders(service, headers),
  } = signing;
  const valueOf = (name: string): string => {
    const value = headers.get(name)?.trim() ?? "";
    // `x-ms-date` is always sent, and takes the place of `Date`.
    return name === "date" || (name === "content-length" && value === "0" && service === "storage") ? "" : value;
  };
  return [
    method.toUpperCase(),
    ...signValues.map(valueOf),
    ...signHeaders
      .filter((name) => headers.has(name))
      .sort(compareHeaderNames)
      .map((name) => `${name}:${valueOf(name)}`),
    resourceOf(path, service, account),
  ].join("\n");
}

function namedHeaders(service: AzureService, headers: AzureRequest["headers"]): string[] {
  if (service === "storage") return [...headers.keys()].filter((name) => name.startsWith("x-ms-"));
  return service === "monitor" ? ["x-ms-date"] : [];
}

function resourceOf(target: string, service: AzureService, account: string): string {
  const [pathname = "", ...query] = target.split("?");
  const searchParams = new URLSearchParams(query.join("?"));
  if (service === "monitor") return pathname;
  const path = `/${account}${pathname}`;
  if (service === "table") return searchParams.has("comp") ? `${path}?comp=${searchParams.get("comp")}` : path;

  const parameters = new Map<string, string[]>();
  for (const [written, value] of searchParams) {
    const name = written.toLowerCase();
    if (!parameters.get(name)?.push(value)) parameters.set(name, [value]);
  }
  const lines = [...parameters.keys()].sort().map((name) => `${name}:${parameters.get(name)!.sort().join(",")}`);
  return [path, ...lines].join("\n");
}

const COLLATION = "!#$%&*.^_`|~+0123456789abcdefghijklmnopqrstuvwxyz";

/** The service sorts as .NET does: punctuation before digits, and hyphens only to break a tie. */
function compareHeaderNames(a: string, b: string): number {
  const [keyA, keyB] = [sortKey(a), sortKey(b)];
  return keyA < keyB ? -1 : keyA > keyB ? 1 : 0;
}

function sortKey(name: string): string {
  const ranks = [...name.replace(/['-]/g, "")].map((character) => COLLATION.indexOf(character) + 2);
  const hyphens = name.replace(/[^'-]/g, " ");
  return `${String.fromCharCode(...ranks)}\0${hyphens}`;
}
