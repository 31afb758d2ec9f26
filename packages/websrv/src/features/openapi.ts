import type { DefaultType } from "@kc/ns";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Core } from "../core.js";
import { isReserved, parameterName, type Endpoint, type Operation } from "../endpoints/endpoint.js";
import type { EndpointRow } from "../endpoints/types.js";
import { BUILT_IN, SSE } from "../formats/built-in.js";
import { withAlternatives, type Format } from "../formats/format.js";
import type { Mounts } from "../http/mounts.js";
import { contentTypes } from "../markup/content-types.js";
import type { OpenApiOptions } from "../options.js";
import {
  choicesOf,
  mergeObjects,
  toJsonSchema,
  typesOf,
  unescapeStep,
  type JsonSchema,
} from "../pipeline/json-schema.js";
import type { Target } from "../pipeline/target.js";
import { servePages } from "./page.js";

const TEXT = { type: "string" };
const FIELDS = {
  type: "array",
  items: { type: "object", properties: { name: TEXT, message: TEXT }, required: ["name", "message"] },
};
const schemaRef = (name: string) => ({ $ref: `#/components/schemas/${name}` });

function envelopeSchema(success: boolean, required: object, optional: object = {}): JsonSchema {
  const properties = { success: { const: success }, statusCode: { type: "integer" }, url: TEXT, ...required };
  return { type: "object", properties: { ...properties, ...optional }, required: Object.keys(properties) };
}

/** The document's named schemas. */
class Schemas {
  readonly all: Record<string, JsonSchema> = {
    Success: envelopeSchema(true, { result: {} }),
    Error: envelopeSchema(false, { error: TEXT }, { detail: TEXT, fields: FIELDS, handler: TEXT, errorId: TEXT }),
  };

  /** A schema's references point within itself, so they follow it here. Its definitions become names of their own. */
  add(name: string, schema: JsonSchema): JsonSchema {
    // Each character that a name cannot have becomes its code, so that `a/b` and `a b` stay apart.
    const escape = (character: string) => `-${character.charCodeAt(0).toString(16)}-`;
    const nameOf = (definition: string) => `${name}.${definition.replace(/[^\w.]/g, escape)}`;
    const move = (reference: string) =>
      reference.replace(
        /^#(?:\/\$defs\/([^/]+))?/,
        (_, inner?: string) => schemaRef(inner ? nameOf(unescapeStep(inner)) : name).$ref,
      );
    const text = JSON.stringify({ ...schema, $schema: undefined, $id: undefined });
    const { $defs = {}, ...moved } = JSON.parse(text, (key, value: unknown) =>
      key === "$ref" && typeof value === "string" ? move(value) : value,
    ) as JsonSchema & { $defs?: Record<string, JsonSchema> };
    for (const [definition, inner] of Object.entries($defs)) this.all[nameOf(definition)] = inner;
    return (this.all[name] = moved);
  }

  asOneObject(schema: JsonSchema): JsonSchema {
    return mergeObjects({ components: { schemas: this.all } }, schema);
  }

  typesOf(schema: JsonSchema): Set<string> {
    return typesOf(choicesOf({ components: { schemas: this.all } }, schema));
  }
}

function schemaOfDefault(type: DefaultType = "unknown"): JsonSchema {
  if (type.endsWith("[]")) return { type: "array", items: schemaOfDefault(type.slice(0, -2) as DefaultType) };
  if (type === "bigint") return { type: "integer" };
  return type === "unknown" || type === "null" || type === "undefined" ? {} : { type };
}

/** The function's parameters and the path's, with whatever `params` says of them. */
function inputsOf({ row, pathNames }: Endpoint, target: Target | undefined, described: JsonSchema) {
  const { parameters = [], destructured = false } = target?.signature ?? {};
  const inputs = new Map<string, { name: string; required: boolean; schema: JsonSchema }>();
  for (const [name, schema] of Object.entries(described.properties ?? {})) {
    inputs.set(name, { name, required: described.required?.includes(name) ?? false, schema });
  }
  for (const name of pathNames) inputs.set(name, { name, required: true, schema: inputs.get(name)?.schema ?? TEXT });
  for (const { name, optional, rest } of parameters) {
    // A schema strips what it does not name, so a parameter that has a default never gets it.
    if (inputs.has(name) || (rest && destructured) || (optional && described.properties)) continue;
    inputs.set(name, { name, required: !optional, schema: schemaOfDefault(target!.defaultTypes.get(name)) });
  }
  const isForbidden = ({ not }: JsonSchema & { not?: object }) => not !== undefined && Object.keys(not).length === 0;
  return [...inputs.values()].filter(({ name, schema }) => !isReserved(name, row) && !isForbidden(schema));
}

function describeInput(schemas: Schemas, endpoint: Endpoint, method: string, inputs: ReturnType<typeof inputsOf>) {
  const isInPath = ({ name }: { name: string }) => endpoint.pathNames.includes(name);
  const hasBody = method !== "GET" && method !== "DELETE";
  const inUrl = inputs.filter((input) => !hasBody || isInPath(input));
  const inBody = inputs.filter((input) => !inUrl.includes(input));
  const parameters = inUrl.map((input) => {
    const { name, required, schema } = input;
    // A query has no way to nest, so an object travels as JSON text.
    const value = schemas.typesOf(schema).has("object") ? { content: { [contentTypes.json]: { schema } } } : { schema };
    return { name, in: isInPath(input) ? "path" : "query", description: schema.description, required, ...value };
  });
  const required = inBody.filter((input) => input.required).map(({ name }) => name);
  const schema = { type: "object", properties: Object.fromEntries(inBody.map((i) => [i.name, i.schema])), required };
  const content = {
    ...(inBody.length > 0 && { [contentTypes.json]: { schema }, "application/x-www-form-urlencoded": { schema } }),
    ...(hasBody && endpoint.row.passRawBody && { "*/*": {} }),
  };
  return {
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: Object.keys(content).length > 0 ? { required: required.length > 0, content } : undefined,
  };
}

/** OpenAPI 3.1 cannot describe the items of a stream, so their schema is under the name that 3.2 gives it. */
function describeBody(format: Format, result: object | undefined, streams: boolean): [string, object] {
  const envelope = result ? envelopeSchema(true, { result }) : schemaRef("Success");
  const { mediaType } = format;
  if (format === BUILT_IN.json && streams) return [contentTypes.ndjson, { schema: TEXT, "x-itemSchema": envelope }];
  if (format === SSE) return [mediaType, { schema: TEXT, "x-itemSchema": result }];
  if (mediaType === contentTypes.json) return [mediaType, { schema: format === BUILT_IN.json ? envelope : {} }];
  return [mediaType, { schema: mediaType === contentTypes.bin ? { ...TEXT, format: "binary" } : TEXT }];
}

function describeResponses({ formats }: Endpoint, method: string, result: object | undefined, streams: boolean) {
  const content = Object.fromEntries(withAlternatives(formats).map((format) => describeBody(format, result, streams)));
  const description = streams || formats.includes(SSE) ? "A stream of results" : "The result";
  return {
    200: { description, content },
    ...(method !== "GET" && { "2XX": { description: "The result, under a status of the function's choice", content } }),
    default: { description: "An error", content: { [contentTypes.json]: { schema: schemaRef("Error") } } },
  };
}

const templateOf = ({ url }: EndpointRow) =>
  `/${url}`.replace(/[^/]+/g, (segment) => (parameterName(segment) ? `{${parameterName(segment)}}` : segment));

function createDocument({ settings, table, pipeline }: Core, info: object): object {
  const schemas = new Schemas();
  const names = new Set<string>();

  function uniqueName({ library, version, relativeUrl }: EndpointRow): string {
    const stem = `${library}_v${version}_${relativeUrl.replace(/(?<=^|\/):/g, "by_")}`.replace(/\W/g, "_");
    let name = stem;
    for (let count = 2; names.has(name); count++) name = `${stem}_${count}`;
    names.add(name);
    return name;
  }

  function describeResult(name: string, { result }: Operation): object | undefined {
    if (!result) return undefined;
    schemas.add(name, "~standard" in result ? toJsonSchema(result as StandardSchemaV1, "output") : { ...result });
    return schemaRef(name);
  }

  function describeOperation(endpoint: Endpoint, name: string, method: string, operation: Operation): object {
    const { row, onlyOperation } = endpoint;
    const operationId = `${method.toLowerCase()}_${name}`;
    const schemaName = onlyOperation ? name : operationId;
    const described = operation.params ? schemas.add(schemaName, toJsonSchema(operation.params, "input")) : {};
    const target = pipeline.targets.resolve(operation);
    const isGenerator = Object.prototype.toString.call(target?.fn) === "[object AsyncGeneratorFunction]";
    const result = describeResult(`${schemaName}-result`, operation);
    return {
      operationId,
      tags: [row.library],
      description: operation.description ?? undefined,
      deprecated: row.deprecated ? true : undefined,
      security: settings.authenticate && (operation.guard.isPublic ? [] : [{ bearer: [] }]),
      ...describeInput(schemas, endpoint, method, inputsOf(endpoint, target, schemas.asOneObject(described))),
      responses: describeResponses(endpoint, method, result, operation.streams ?? isGenerator),
    };
  }

  function describePath(endpoint: Endpoint): object {
    const name = uniqueName(endpoint.row);
    const operations = [...endpoint.operations].map(
      ([method, operation]) => [method.toLowerCase(), describeOperation(endpoint, name, method, operation)] as const,
    );
    return Object.fromEntries(operations);
  }

  const endpoints = table.list().filter(({ row }) => row.enabled);
  const paths = Object.fromEntries(endpoints.map((endpoint) => [templateOf(endpoint.row), describePath(endpoint)]));
  const securitySchemes = settings.authenticate && { bearer: { type: "http", scheme: "bearer" } };
  return { openapi: "3.1.0", info, paths, components: { schemas: schemas.all, securitySchemes } };
}

export function mountOpenApi(core: Core, mounts: Mounts, options: OpenApiOptions): void {
  const { path = "/openapi.json", access, title = "API", version = "1.0.0", description } = options;
  // Not cached, because a reload can change a function's parameters without touching the table.
  const render = () => JSON.stringify(createDocument(core, { title, version, description }));
  mounts.add(path, servePages(contentTypes.json, { "/": render }), { access });
}
