import type { FunctionOrReference } from "@kc/ns";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Access, Method, Registration } from "../types.js";

/** What the table is keyed by. */
export interface EndpointKey {
  library: string;
  version: number;
  /** May contain slashes. */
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

export interface EndpointDefinition<Principal = unknown> extends EndpointKey {
  /** A function, or a reference that is looked up at each call. */
  targetFunc: FunctionOrReference;
  /** The HTTP methods. HEAD works wherever GET does. @default ["GET"] */
  methods?: readonly Method[];
  /** One name, or a list that `Accept` or a suffix chooses from. @default the server's `defaultReturnType` */
  returnType?: string | readonly string[];
  /** Whether the parameter `headers` gets the request's headers. @default false */
  passHeaders?: boolean;
  /** @default true */
  enabled?: boolean;
  /** Any Standard Schema. It gets the request's values as one object, and its output is what the function gets. */
  params?: StandardSchemaV1;
  /** @default any caller that `authenticate` accepts */
  access?: Access<Principal>;
  description?: string;
  /** A date is the sunset. @default false */
  deprecated?: boolean | Date | string | Deprecation;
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

export interface Endpoints<Principal = unknown> {
  /** The key holds the newest registration that has not been disposed. */
  upsert: (definition: EndpointDefinition<Principal>) => Registration;
  /** Removes every registration of a key, and returns whether there was one. */
  remove: (key: EndpointKey) => boolean;
  /** The endpoints being served, in order of library, relative URL and version. */
  list: () => EndpointRow<Principal>[];
}
