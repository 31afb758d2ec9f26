import { inspect } from "node:util";
import { isAccess, isMethodList } from "../check.js";
import { WebServerError } from "../errors.js";
import type { Format } from "../formats/return-types.js";
import type { Settings } from "../settings.js";
import { methods as knownMethods } from "../types.js";
import { encodePath, isPlainPath, trimSlashes } from "../url.js";
import type { Deprecation, EndpointDefinition, EndpointKey, EndpointRow } from "./types.js";

/** A row, and what is worked out from it once instead of at each request. */
export interface Endpoint {
  readonly row: EndpointRow;
  /** The first is the default. */
  readonly formats: readonly Format[];
  /** `Deprecation`, `Sunset` and `Link`, if it is deprecated. */
  readonly headers: Readonly<Record<string, string>> | undefined;
}

function invalid(column: string, value: unknown, wanted: string): WebServerError {
  const message = `The endpoint's ${column} is ${inspect(value, { depth: 0 })}. Pass ${wanted}.`;
  return new WebServerError("InvalidEndpointException", message);
}

export function toKey({ library, version, relativeUrl }: EndpointKey): EndpointKey {
  if (typeof library !== "string" || library.includes("/") || !isPlainPath(library)) {
    throw invalid("library", library, "a name with no slash");
  }
  if (typeof version !== "number" || !/^\d+(\.\d+)?$/.test(String(version))) {
    throw invalid("version", version, "a number such as 1 or 2.5");
  }
  if (typeof relativeUrl !== "string" || !isPlainPath(trimSlashes(relativeUrl))) {
    throw invalid("relativeUrl", relativeUrl, "a path such as 'trades/latest', with no query");
  }
  return { library, version, relativeUrl: trimSlashes(relativeUrl) };
}

export function endpointPath(
  { apiRoot, versionPrefix }: Settings,
  key: EndpointKey,
  version: number | "latest",
): string {
  return `${apiRoot}/${encodePath(`${key.library}/${versionPrefix}${version}/${key.relativeUrl}`)}`;
}

function toFormats({ returnTypes }: Settings, returnType: EndpointRow["returnType"]): Format[] {
  const formats = [returnType].flat().map((name) => returnTypes.get(name));
  if (formats.length > 0 && formats.every((format) => format !== undefined)) return formats;
  throw invalid("returnType", returnType, `one or more of ${[...returnTypes.keys()].join(", ")}`);
}

function toDate(column: string, value: Date | string): Date {
  const date = new Date(value);
  // `Date` finds February 2001 in "use version 2".
  const isProse = typeof value === "string" && !/^\s*(\d{4}\b|\w{3}, \d)/.test(value);
  if (isProse || Number.isNaN(date.getTime())) throw invalid(column, value, "a Date or an ISO 8601 date");
  return date;
}

/** RFC 9745 and RFC 8594. */
function deprecationHeaders(deprecated: true | Date | string | Deprecation): Record<string, string> {
  const isSunset = deprecated instanceof Date || typeof deprecated === "string";
  const { since, sunset, link }: Deprecation = isSunset
    ? { sunset: deprecated }
    : deprecated === true
      ? {}
      : deprecated;
  const end = sunset === undefined ? undefined : toDate("sunset", sunset);
  const start = since === undefined ? Math.min(Date.now(), Number(end ?? Infinity)) : Number(toDate("since", since));
  if (link !== undefined && !/^[!-;=?-~]+$/.test(link)) throw invalid("link", link, "a percent-encoded URL");
  return {
    deprecation: `@${Math.floor(start / 1000)}`,
    ...(end && { sunset: end.toUTCString() }),
    ...(link && { link: `<${link}>; rel="deprecation"` }),
  };
}

const columns = new Set<string>([
  "library",
  "version",
  "relativeUrl",
  "targetFunc",
  "methods",
  "returnType",
  "passHeaders",
  "enabled",
  "params",
  "access",
  "description",
  "deprecated",
  // So that a row from `list` can be changed and upserted.
  "url",
] satisfies (keyof EndpointRow)[]);

function checkColumns(row: EndpointRow): void {
  const { targetFunc, methods, params, access } = row;
  const unknown = Object.keys(row).find((name) => !columns.has(name));
  if (unknown !== undefined) {
    throw new WebServerError("InvalidEndpointException", `An endpoint has no column ${unknown}. Check the spelling.`);
  }
  if (
    typeof targetFunc !== "function" &&
    (typeof targetFunc !== "string" || !/^\.?[^.]+(\.[^.]+)*$/.test(targetFunc))
  ) {
    throw invalid("targetFunc", targetFunc, "a function or a reference such as '.trade.vwap'");
  }
  if (!isMethodList(methods) || methods.length === 0) {
    throw invalid("methods", methods, `a list out of ${knownMethods.join(", ")}`);
  }
  for (const column of ["passHeaders", "enabled"] as const) {
    if (typeof row[column] !== "boolean") throw invalid(column, row[column], "true or false");
  }
  if (params !== undefined && typeof params?.["~standard"]?.validate !== "function") {
    throw invalid("params", params, "a Standard Schema, such as z.object({ … })");
  }
  if (!isAccess(access)) throw invalid("access", access, "'public' or a function");
}

export function toEndpoint(settings: Settings, definition: EndpointDefinition): Endpoint {
  if (typeof definition !== "object" || definition === null) throw invalid("definition", definition, "an object");
  const {
    methods = ["GET"],
    returnType = settings.defaultReturnType,
    passHeaders = false,
    enabled = true,
  } = definition;
  const key = toKey(definition);
  const url = endpointPath(settings, key, key.version).slice(1);
  const row = { ...definition, ...key, methods, returnType, passHeaders, enabled, url };
  checkColumns(row);
  return {
    row: Object.freeze({ ...row, methods: Object.freeze([...new Set(methods)]) }),
    formats: toFormats(settings, returnType),
    headers: row.deprecated ? deprecationHeaders(row.deprecated) : undefined,
  };
}
