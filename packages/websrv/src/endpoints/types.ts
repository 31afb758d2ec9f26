import type { FunctionOrReference } from "@kc/ns";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { CsvSettings } from "../formats/format.js";
import type { Access, Method, Registration } from "../types.js";
import type { KnownReturnTypes, ResultOfFunctions } from "./checks.js";

/** What the table is keyed by. */
export interface EndpointKey {
  library: string;
  version: number;
  /** May contain slashes. A segment such as `:id` matches any one segment, and binds it to that parameter. */
  relativeUrl: string;
}

export interface Deprecation {
  /** When it was deprecated. @default when the endpoint was upserted */
  since?: Date | string;
  /** When it will stop working. */
  sunset?: Date | string;
  /** The address of a page that says what to use instead. */
  link?: string;
}

/** What one method of an endpoint may have of its own. Whatever it leaves out is the endpoint's. */
export interface OperationColumns<Principal = unknown> {
  /** Any Standard Schema. It gets the request's values as one object, and its output is what the function gets. */
  params?: StandardSchemaV1;
  /** A server with `authenticate` needs it. A method's own must pass as well as the endpoint's. */
  access?: Access<Principal>;
  description?: string;
  /** A Standard Schema that the result, or each item of a stream, goes through. Plain JSON Schema only drops fields. */
  result?: object;
  /** For OpenAPI: whether the result is a stream. @default whether the function is an async generator */
  streams?: boolean;
}

export interface MethodDefinition<Principal = unknown> extends OperationColumns<Principal> {
  targetFunc: FunctionOrReference;
}

/** A function for each method. */
export type MethodFunctions<Principal = unknown> = {
  readonly [Name in Method]?: FunctionOrReference | MethodDefinition<Principal>;
};

export interface EndpointDefinition<Principal = unknown> extends EndpointKey, OperationColumns<Principal> {
  /** A function, a reference that is looked up at each call, or one of those for each method. */
  targetFunc: FunctionOrReference | MethodFunctions<Principal>;
  /** The HTTP methods. HEAD works wherever GET does. @default those that `targetFunc` names, or else ["GET"] */
  methods?: readonly Method[];
  /** One name, or a list that `Accept` or a suffix chooses from. @default the server's `defaultReturnType` */
  returnType?: string | readonly string[];
  /** How `csv` is written. */
  csv?: CsvSettings;
  /** Whether the parameter `headers` gets the request's headers. @default false */
  passHeaders?: boolean;
  /** Whether the parameter `rawBody` gets the bytes of an HTTP request's body. @default false */
  passRawBody?: boolean;
  /** Whether the arguments of a kdb+ message reach the function as @kc/kdb values. @default false */
  kdbValues?: boolean;
  /** @default true */
  enabled?: boolean;
  /** A date is the sunset. @default false */
  deprecated?: boolean | Date | string | Deprecation;
  /** Milliseconds that the function has for its result, or for each item of a stream. @default no limit */
  timeout?: number;
  /** How many calls may be running or sending their replies, on all transports together. @default no limit */
  maxConcurrent?: number;
  /** How many more calls may wait for one of those places. @default 100 */
  maxQueued?: number;
  /** The largest body in bytes. A WebSocket or IPC message must be within the server's limit too. @default the server's */
  maxBodyBytes?: number;
}

/** A row of the table: the definition with its defaults filled in. */
export interface EndpointRow<Principal = unknown> extends Readonly<EndpointDefinition<Principal>> {
  readonly methods: readonly Method[];
  readonly returnType: string | readonly string[];
  readonly passHeaders: boolean;
  readonly enabled: boolean;
  /** Its path, with no leading slash. */
  readonly url: string;
}

/** `Extra` is the names of the server's own return types. */
export interface Endpoints<Principal = unknown, in Extra extends string = never> {
  /** The key holds the newest registration that has not been disposed. */
  upsert: <Name extends string = string, Result extends object | undefined = object>(
    definition: Omit<EndpointDefinition<Principal>, "targetFunc"> &
      KnownReturnTypes<Name, Extra> &
      ResultOfFunctions<Result, MethodDefinition<Principal>>,
  ) => Registration;
  /** Removes every registration of a key, and returns whether there was one. */
  remove: (key: EndpointKey) => boolean;
  /** The endpoints being served, in order of library, relative URL and version. */
  list: () => EndpointRow<Principal>[];
}
