import { isPlainObject } from "@kc/internal";
import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";

export interface JsonSchema {
  type?: string | string[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  [keyword: string]: unknown;
}

/** What JSON makes of the types of zod that JSON Schema lacks. */
const AS_JSON: Record<string, JsonSchema> = {
  bigint: { type: "integer", format: "int64" },
  date: { type: "string", format: "date-time" },
  set: { type: "array" },
  map: { type: "object" },
};

function describeAsJson({ zodSchema, jsonSchema }: { zodSchema: { type?: string }; jsonSchema: JsonSchema }): void {
  if (jsonSchema.$ref === undefined) Object.assign(jsonSchema, AS_JSON[zodSchema.type ?? ""]);
}

/** What a schema accepts or produces in JSON. It is empty when the schema's library cannot say. */
export function toJsonSchema(schema: StandardSchemaV1, side: "input" | "output", isForJson = true): JsonSchema {
  const { jsonSchema } = schema["~standard"] as Partial<StandardJSONSchemaV1.Props>;
  // These options are zod's. Without the first, one BigInt or Date would leave the whole schema undescribed.
  const libraryOptions = { unrepresentable: "any", ...(isForJson && { override: describeAsJson }) };
  try {
    const root = jsonSchema?.[side]({ target: "draft-2020-12", libraryOptions }) ?? {};
    // A schema that has a name of its own is only a reference to its definition.
    const [only, ...others] = root.$ref === undefined ? [] : choicesOf(root, root);
    return only && others.length === 0 ? { ...only, $defs: root.$defs } : root;
  } catch {
    return {};
  }
}

function remembered(describe: (schema: StandardSchemaV1) => JsonSchema): typeof describe {
  const known = new WeakMap<StandardSchemaV1, JsonSchema>();
  return (schema) => known.get(schema) ?? known.set(schema, describe(schema)).get(schema)!;
}

/** What a schema itself accepts, in which a bigint is no number. */
export const describeSchema = remembered((schema) => toJsonSchema(schema, "input", false));
export const describeOutput = remembered((schema) => toJsonSchema(schema, "output"));

/** A name in a JSON Pointer, as RFC 6901 writes it. */
export const unescapeStep = (step: string) => step.replaceAll("~1", "/").replaceAll("~0", "~");

/** The schemas that a value may match, with references followed and unions spread out. */
export function choicesOf(root: JsonSchema, schema: unknown, depth = 0): JsonSchema[] {
  if (!isPlainObject(schema) || depth > 8) return [];
  if (typeof schema.$ref === "string") {
    const steps = schema.$ref.split("/").slice(1).map(unescapeStep);
    const target = steps.reduce<unknown>((inner, step) => (isPlainObject(inner) ? inner[step] : undefined), root);
    return choicesOf(root, target, depth + 1);
  }
  const members = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  return Array.isArray(members) ? members.flatMap((member) => choicesOf(root, member, depth + 1)) : [schema];
}

/** An object with the keys that a schema covers, if it shows them. */
export function propertiesOf(schema: StandardSchemaV1): object | undefined {
  // valibot offers no JSON Schema, but its objects have these.
  const { entries } = schema as { entries?: unknown };
  return describeSchema(schema).properties ?? (isPlainObject(entries) ? entries : undefined);
}

/** The names that a schema takes, in any member of a union. It gives nothing if the schema does not show them. */
export function namesOf(schema: StandardSchemaV1): string[] | undefined {
  const root = describeSchema(schema);
  const properties = propertiesOf(schema) ?? mergeObjects(root, root).properties;
  return properties && Object.keys(properties);
}

/** Whether a schema is known to read no values but these. */
export function takesOnly(schema: StandardSchemaV1, names: readonly string[]): boolean {
  const { properties, additionalProperties } = describeSchema(schema);
  return !!properties && !additionalProperties && Object.keys(properties).every((name) => names.includes(name));
}

/** A union of objects as one object with all their properties, of which those that every member needs are required. */
export function mergeObjects(root: JsonSchema, schema: JsonSchema): JsonSchema {
  const members = schema.properties ? [] : choicesOf(root, schema).filter(({ properties }) => properties);
  if (members.length === 0) return schema;
  const names = [...new Set(members.flatMap(({ properties }) => Object.keys(properties!)))];
  const merge = (name: string) => {
    const schemas = members.flatMap(({ properties }) => (Object.hasOwn(properties!, name) ? [properties![name]!] : []));
    return schemas.length === 1 ? schemas[0]! : { [schema.allOf ? "allOf" : "anyOf"]: schemas };
  };
  const isRequired = (name: string) =>
    members[schema.allOf ? "some" : "every"](({ required }) => required?.includes(name));
  return {
    properties: Object.fromEntries(names.map((name) => [name, merge(name)])),
    required: names.filter(isRequired),
  };
}

export function typesOf(choices: readonly JsonSchema[]): Set<string> {
  const constantsOf = (choice: JsonSchema) => ("const" in choice ? [choice.const] : (choice.enum as unknown[]));
  return new Set(
    choices.flatMap((choice) => choice.type ?? constantsOf(choice)?.map((value) => typeof value) ?? "any"),
  );
}
