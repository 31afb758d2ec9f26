import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";

export interface ObjectSchema {
  properties?: Record<string, object>;
  required?: string[];
  [keyword: string]: unknown;
}

const described = new WeakMap<StandardSchemaV1, ObjectSchema>();

function convert(schema: StandardSchemaV1): ObjectSchema {
  const { jsonSchema } = schema["~standard"] as Partial<StandardJSONSchemaV1.Props>;
  try {
    // `unrepresentable` is zod's: without it, one BigInt or Date would leave the whole schema undescribed.
    return jsonSchema?.input({ target: "draft-2020-12", libraryOptions: { unrepresentable: "any" } }) ?? {};
  } catch {
    return {};
  }
}

/** What a schema accepts, as JSON Schema. Empty when its library cannot say. */
export function describeSchema(schema: StandardSchemaV1): ObjectSchema {
  let description = described.get(schema);
  if (!description) described.set(schema, (description = convert(schema)));
  return description;
}
