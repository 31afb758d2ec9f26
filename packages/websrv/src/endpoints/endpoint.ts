import type { FunctionOrReference } from "@kc/ns";
import type { Format } from "../formats/format.js";
import { toGuard, type Guard } from "../pipeline/access.js";
import type { Settings } from "../settings.js";
import { METHODS, type Method } from "../types.js";
import { encodePath } from "../url.js";
import { checkColumns, invalidColumn, invalidEndpoint, toKey } from "./columns.js";
import { TAKES_OBJECT } from "./define.js";
import { deprecationHeaders } from "./deprecation.js";
import type { EndpointDefinition, EndpointKey, EndpointRow, MethodDefinition, OperationColumns } from "./types.js";

/** One function of an endpoint, with the rules that guard it. */
export interface Operation extends Readonly<Omit<MethodDefinition, "access">> {
  readonly guard: Guard;
  /** The function takes its values as one object, whatever it calls that. */
  readonly takesObject: boolean;
}

/** A row, and what is worked out from it once instead of at each request. */
export interface Endpoint {
  readonly row: EndpointRow;
  readonly operations: ReadonlyMap<string, Operation>;
  /** What a caller that names no method means, if that is clear. */
  readonly onlyOperation: Operation | undefined;
  /** The names of the path's parameters, in order. */
  readonly pathNames: readonly string[];
  /** The first is the default. */
  readonly formats: readonly Format[];
  /** `Deprecation`, `Sunset` and `Link`, if it is deprecated. */
  readonly headers: Readonly<Record<string, string>> | undefined;
}

/** The parameters that the server fills, and that a request can never supply. */
export function isReserved(name: string, row: Pick<EndpointRow, "passRawBody">): boolean {
  return name === "principal" || name === "headers" || name === "signal" || (name === "rawBody" && !!row.passRawBody);
}

/** The name that a segment such as `:id` binds. */
export function parameterName(segment: string): string | undefined {
  return /^:([a-z_$][\w$]*)$/i.exec(segment)?.[1];
}

/** A parameter keeps its colon. */
export function endpointPath(settings: Settings, key: EndpointKey, version: number | "latest"): string {
  const segments = key.relativeUrl.split("/").map((name) => (parameterName(name) ? name : encodeURIComponent(name)));
  return [settings.apiRoot, encodePath(`${key.library}/${settings.versionPrefix}${version}`), ...segments].join("/");
}

function toPathNames(row: EndpointRow): string[] {
  const segments = row.relativeUrl.split("/");
  const names = segments.flatMap((segment) => parameterName(segment) ?? []);
  if (new Set(names).size < names.length || names.some((name) => isReserved(name, row) || name === "__proto__")) {
    throw invalidColumn("relativeUrl", row.relativeUrl, "parameters that differ, and that the server does not fill");
  }
  if (segments.some((segment) => /^[:{*]/.test(segment) && !parameterName(segment))) {
    throw invalidColumn("relativeUrl", row.relativeUrl, "a colon and a name for each parameter, as in orders/:id");
  }
  return names;
}

function toFormats({ returnTypes }: Settings, { returnType, csv }: EndpointRow): Format[] {
  const formats = [returnType].flat().map((name) => returnTypes.get(name));
  const use = { isOnly: new Set(formats).size === 1, csv };
  if (formats.length > 0 && formats.every((format) => format !== undefined)) {
    return formats.map((format) => format.adapt?.(use) ?? format);
  }
  throw invalidColumn("returnType", returnType, `one or more of ${[...returnTypes.keys()].join(", ")}`);
}

function toOperation(
  settings: Settings,
  name: string,
  definition: EndpointDefinition,
  given: FunctionOrReference | MethodDefinition,
): Operation {
  const own: MethodDefinition = typeof given === "object" ? given : { targetFunc: given };
  const column = <Key extends keyof OperationColumns>(key: Key) => own[key] ?? definition[key];
  return {
    targetFunc: own.targetFunc,
    params: column("params"),
    guard: toGuard(settings, `The access of ${name}`, [definition.access, own.access], invalidEndpoint),
    description: column("description"),
    result: column("result"),
    streams: column("streams"),
    takesObject: TAKES_OBJECT in definition,
  };
}

function toOperations(settings: Settings, url: string, definition: EndpointDefinition): Map<Method, Operation> {
  const { methods, targetFunc } = definition;
  if (methods?.length === 0) throw invalidColumn("methods", methods, `a list out of ${METHODS.join(", ")}`);
  if (typeof targetFunc !== "object") {
    const operation = toOperation(settings, url, definition, targetFunc);
    return new Map((methods ?? (["GET"] as const)).map((method) => [method, operation]));
  }
  const named = METHODS.filter((method) => targetFunc[method] !== undefined);
  if (named.length === 0) throw invalidColumn("targetFunc", targetFunc, "a function for at least one method");
  if (methods && METHODS.some((method) => methods.includes(method) !== named.includes(method))) {
    throw invalidColumn("methods", methods, "the methods that targetFunc names, or leave it out");
  }
  return new Map(
    named.map((method) => [method, toOperation(settings, `${method} ${url}`, definition, targetFunc[method]!)]),
  );
}

export function toEndpoint(settings: Settings, given: EndpointDefinition): Endpoint {
  const definition = checkColumns(given);
  const { returnType = settings.defaultReturnType, passHeaders = false, enabled = true } = definition;
  const key = toKey(definition);
  const url = endpointPath(settings, key, key.version).slice(1);
  const operations = toOperations(settings, url, definition);
  const methods = Object.freeze([...operations.keys()]);
  const row = Object.freeze({ ...definition, ...key, methods, returnType, passHeaders, enabled, url });
  const [first, ...others] = new Set(operations.values());
  return {
    row,
    operations,
    onlyOperation: others.length === 0 ? first : undefined,
    pathNames: toPathNames(row),
    formats: toFormats(settings, row),
    headers: row.deprecated ? deprecationHeaders(row.deprecated) : undefined,
  };
}
