import { validateHeaderName, validateHeaderValue } from "node:http";
import { isPromiseLike, isRecord, rule, type Rules } from "@kc/internal";
import { checkOptions, WebServerError } from "./errors.js";
import type { KeepLiterals } from "./literals.js";
import { escapeUrl } from "./markup/html.js";

export interface ReplyOptions<Status extends number = number> {
  /** From 200 to 599. With 204, 205 or 304 there is no body. @default 200 */
  status?: Status;
  /** A list sends the header once for each item, as `set-cookie` needs. */
  headers?: Readonly<Record<string, string | number | readonly string[] | undefined>> | Headers;
  /** Makes a browser save the body under this name, to which the suffix of the return type is added. */
  fileName?: string;
}

/** A result with the status and headers that HTTP sends it under. */
export interface Reply<Result = unknown, Status extends number = number> {
  readonly result: Result;
  readonly status: Status;
  /** The names are in lower case. */
  readonly headers: Readonly<Record<string, readonly string[]>>;
  readonly fileName: string | undefined;
}

// A library may have its own copy of this package.
const BRAND = Symbol.for("@kc/websrv.reply");

const RULES: Rules<ReplyOptions> = {
  status: rule.integer(200, 599),
  headers: rule.object,
  fileName: rule.text,
};

const refuse = (message: string, cause?: unknown) => new WebServerError("InvalidOptionException", message, { cause });
const tagOf = (value: unknown) => (value as { [Symbol.toStringTag]?: unknown } | undefined)?.[Symbol.toStringTag];

export function isReply(value: unknown): value is Reply {
  return isRecord(value) && BRAND in value;
}

/** Goes by the tag, which undici's own class shares. Naming the global class would also make Node load `fetch`. */
export function isWebResponse(value: unknown): value is Response {
  return tagOf(value) === "Response";
}

function toHeaderValue(name: string, value: unknown): string {
  if (/^(content-length|transfer-encoding)$/i.test(name)) {
    throw refuse(`reply cannot set ${name}, which the server works out itself.`);
  }
  try {
    validateHeaderName(name);
    if (typeof value !== "string" && typeof value !== "number") throw new TypeError(`The value is ${typeof value}`);
    validateHeaderValue(name, String(value));
    return String(value);
  } catch (cause) {
    throw refuse(
      `headers cannot hold ${JSON.stringify(name)} as given. Pass one line of text, percent-encoded.`,
      cause,
    );
  }
}

/** Headers of any of the usual shapes, as lists under lower-case names. */
export function groupHeaders(entries: Iterable<readonly [string, string]>): Record<string, string[]> {
  const grouped = Object.create(null) as Record<string, string[]>;
  for (const [name, value] of entries) (grouped[name.toLowerCase()] ??= []).push(value);
  return grouped;
}

function toHeaders(given: object): Reply["headers"] {
  const entries = Symbol.iterator in given ? [...(given as Iterable<[string, unknown]>)] : Object.entries(given);
  return groupHeaders(
    entries.flatMap(([name, values]: [string, unknown]) =>
      (values === undefined ? [] : [values].flat()).map((value) => [name, toHeaderValue(name, value)] as const),
    ),
  );
}

/** The value of `Content-Disposition`, as RFC 6266 has it: a plain name for old clients, and the exact one. */
export function toDisposition(fileName: string, suffix: string): string {
  const safe = fileName.replace(/[/\\\p{Cc}]/gu, "_");
  const name = safe.toLowerCase().endsWith(`.${suffix}`) ? safe : `${safe}.${suffix}`;
  const plain = name.replace(/[^ -~]|["%]/g, "_");
  return `attachment; filename="${plain}"${plain === name ? "" : `; filename*=UTF-8''${escapeUrl(name)}`}`;
}

/**
 * Gives a function's result a status and headers. The endpoint's return types make the body as usual, and WebSocket and
 * IPC callers get the result alone.
 *
 * @example
 * ```ts
 * const create = (item: string) => reply({ id: 7, item }, { status: 201, headers: { location: "orders/7" } });
 * ```
 */
export function reply<Result, Status extends number = 200>(
  result: Result | KeepLiterals,
  options: ReplyOptions<Status> = {},
): Reply<Result, NoInfer<Status>> {
  const { status = 200 as Status, headers = {}, fileName } = checkOptions("reply", options, RULES);
  if (isPromiseLike(result)) throw refuse("reply was given a promise. Await it first.");
  if (isReply(result) || isWebResponse(result)) throw refuse("reply was given a result that already has a status.");
  const branded = { [BRAND]: true, result: result as Result, status, headers: toHeaders(headers), fileName };
  return branded;
}
