import type { Parameter } from "@kc/ns";
import { checkNoOthers } from "../check.js";
import type { Core } from "../core.js";
import type { Endpoint } from "../endpoints/endpoint.js";
import type { EndpointRow } from "../endpoints/types.js";
import type { Mounts } from "../http/mounts.js";
import { contentTypes } from "../markup/content-types.js";
import type { OpenApiOptions } from "../options.js";
import { isReserved } from "../pipeline/bind.js";
import { describeSchema, type ObjectSchema } from "../pipeline/json-schema.js";
import type { Method } from "../types.js";
import { servePages } from "./page.js";

const text = { type: "string" };
const schemaRef = (name: string) => ({ $ref: `#/components/schemas/${name}` });

function envelopeSchema(success: boolean, required: object, optional: object = {}): object {
  const properties = { success: { const: success }, statusCode: { type: "integer" }, url: text, ...required };
  return { type: "object", properties: { ...properties, ...optional }, required: Object.keys(properties) };
}

/** A schema's references point within itself, so they must follow it to its place in the document. */
function rebase(schema: ObjectSchema, name: string): ObjectSchema {
  return JSON.parse(JSON.stringify({ ...schema, $schema: undefined, $id: undefined }), (key, value: unknown) =>
    key === "$ref" && typeof value === "string" ? value.replace(/^#/, schemaRef(name).$ref) : value,
  ) as ObjectSchema;
}

/** The function's parameters, with whatever `params` says of them. */
function inputSchema(parameters: readonly Parameter[], described: ObjectSchema): Required<ObjectSchema> {
  const covered = described.properties ?? {};
  const others = parameters.filter(({ name }) => !Object.hasOwn(covered, name));
  const properties = [...Object.entries(covered), ...others.map(({ name }) => [name, {}] as const)];
  const required = [...(described.required ?? []), ...others.filter((p) => !p.optional).map(({ name }) => name)];
  return {
    properties: Object.fromEntries(properties.filter(([name]) => !isReserved(name))),
    required: required.filter((name) => !isReserved(name)),
  };
}

function describeInput(method: Method, { properties, required }: Required<ObjectSchema>): object {
  if (Object.keys(properties).length === 0) return {};
  if (method === "GET" || method === "DELETE") {
    const parameters = Object.entries(properties).map(([name, schema]) => {
      const { description } = schema as { description?: string };
      return { name, in: "query", description, required: required.includes(name), schema };
    });
    return { parameters };
  }
  const schema = { type: "object", properties, required };
  const content = { [contentTypes.json]: { schema }, "application/x-www-form-urlencoded": { schema } };
  return { requestBody: { required: required.length > 0, content } };
}

function describeResponses({ formats }: Endpoint): object {
  const bodies = formats.map(({ mediaType }) => {
    return [mediaType, { schema: mediaType === contentTypes.json ? schemaRef("Success") : text }] as const;
  });
  return {
    200: { description: "The result", content: Object.fromEntries(bodies) },
    default: { description: "An error", content: { [contentTypes.json]: { schema: schemaRef("Error") } } },
  };
}

function createDocument({ settings, table, pipeline }: Core, info: object): object {
  const schemas: Record<string, object> = {
    Success: envelopeSchema(true, { result: {} }),
    Error: envelopeSchema(false, { error: text }, { detail: text, handler: text }),
  };
  const names = new Set<string>();

  function uniqueName({ library, version, relativeUrl }: EndpointRow): string {
    const stem = `${library}_v${version}_${relativeUrl}`.replace(/\W/g, "_");
    let name = stem;
    for (let count = 2; names.has(name); count++) name = `${stem}_${count}`;
    names.add(name);
    return name;
  }

  function describePath(endpoint: Endpoint): object {
    const { row } = endpoint;
    const name = uniqueName(row);
    const described = row.params ? rebase(describeSchema(row.params), name) : {};
    if (row.params) schemas[name] = described;
    const { parameters = [], destructured = false } = pipeline.signatureOf(row) ?? {};
    const input = inputSchema(destructured ? parameters.filter(({ rest }) => !rest) : parameters, described);
    const describeMethod = (method: Method) => ({
      operationId: `${method.toLowerCase()}_${name}`,
      tags: [row.library],
      description: row.description,
      deprecated: row.deprecated ? true : undefined,
      security: settings.authenticate && (row.access === "public" ? [] : [{ bearer: [] }]),
      ...describeInput(method, input),
      responses: describeResponses(endpoint),
    });
    return Object.fromEntries(row.methods.map((method) => [method.toLowerCase(), describeMethod(method)]));
  }

  const endpoints = table.list().filter(({ row }) => row.enabled);
  const paths = Object.fromEntries(endpoints.map((endpoint) => [`/${endpoint.row.url}`, describePath(endpoint)]));
  const securitySchemes = settings.authenticate && { bearer: { type: "http", scheme: "bearer" } };
  return { openapi: "3.1.0", info, paths, components: { schemas, securitySchemes } };
}

export function mountOpenApi(core: Core, mounts: Mounts, options: OpenApiOptions): void {
  const { path = "/openapi.json", access, title = "API", version = "1.0.0", description, ...others } = options;
  checkNoOthers("openapi", others);
  // Not cached, because a reload can change a function's parameters without touching the table.
  const render = () => JSON.stringify(createDocument(core, { title, version, description }));
  mounts.add(path, servePages(contentTypes.json, { "/": render }), { access });
}
