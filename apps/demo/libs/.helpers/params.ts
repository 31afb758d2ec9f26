// The parameters of the database's endpoints, as they arrive from a URL, a JSON body or q. Where a schema wants an
// object or a list and a URL has JSON text, the server parses that text, with exact longs and a bounded depth.
import { inspect } from "node:util";
import type { ReadOptions } from "@kc/hdb";
import { z } from "zod";

export const MAX_ROWS = 100_000;

/** An empty query value, a JSON null, a q null and q's empty list all mean that nothing was given. */
export const isAbsent = (value: unknown) => value === "" || [value ?? []].flat().length === 0;

export const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (isAbsent(value) ? undefined : value), schema.optional());

/** Splits `a,b` into names. */
export const splitNames = (list: string) => list.split(",").map((name) => name.trim());

function expecting(what: string) {
  const limits = { breakLength: Infinity, maxArrayLength: 5, maxStringLength: 100 };
  return { error: ({ input }: { input: unknown }) => `Give ${what}, not ${inspect(input, limits)}` };
}

/** zod would drop the key `__proto__`, and with it a condition. */
function refuseProto(value: unknown, context: z.RefinementCtx): unknown {
  if (Object.hasOwn(value ?? {}, "__proto__")) context.addIssue({ code: "custom", message: "__proto__ is no column" });
  return value;
}

export const objectLike = (example: string) =>
  optional(z.preprocess(refuseProto, z.record(z.string(), z.unknown(), expecting(`one JSON object, like ${example}`))));

const looksLikeJson = (value: unknown) => typeof value === "string" && /^[[{]/.test(value);

function toList(value: unknown): unknown {
  if (value === "" || value === null || value === undefined) return undefined;
  if (looksLikeJson(value)) return value;
  return typeof value === "string" ? splitNames(value) : [value].flat();
}

/** Takes a list, one item alone, or names with commas between them. @kc/hdb judges the items. */
const list = z.preprocess(
  toList,
  z
    .array(
      z.union([z.string(), z.looseObject({}), z.unknown()]).refine((item) => !looksLikeJson(item), expecting("JSON")),
      expecting("names with commas between them, or JSON"),
    )
    .optional(),
);

/** With no keys there is nothing to group or sort, so the rows can be streamed. */
const keys = list.transform((items) => (items?.length ? items : undefined)).optional();

/** Unlike `z.coerce`, this does not take `true` for 1 or `[]` for 0. */
const count = (max = Number.MAX_SAFE_INTEGER) =>
  z.preprocess(
    (value) => (value === "" || value === null ? undefined : typeof value === "bigint" ? Number(value) : value),
    z.int(expecting("a whole number, 0 or more")).min(0).max(max, `Give at most ${max}`).optional(),
  );

const instant = optional(z.any() as z.ZodType<ReadOptions["from"]>);
const table = z.string().min(1);

/** The server drops parameters with these names unless a schema lists them, and a column may well have one. */
const reserved = <Schema extends z.ZodType>(schema: Schema) => ({ signal: schema, principal: schema, headers: schema });

export const summaryParams = z.object({ table, partition: optional(z.coerce.string()) });

const queryShape = {
  table,
  where: objectLike('{"sym":"IBM"}'),
  from: instant,
  to: instant,
  by: keys,
  select: objectLike('{"volume":{"sum":"size"}}'),
  columns: list,
  orderBy: keys,
  offset: count(),
  limit: count(),
  partitions: list,
  partition: list,
  // Here a null is a value, which asks for the stored order.
  timeColumn: z.preprocess((value) => (value === "" ? undefined : value), z.string().nullable().optional()),
  timeZone: optional(z.string()),
};
export const QUERY_PARAMETERS = Object.keys(queryShape);
export type QueryParams = z.output<z.ZodObject<typeof queryShape>>;

const refusal = (names: string[]) =>
  `There is no parameter ${names.slice(0, 5).join(" or ")}. Parameters: ${QUERY_PARAMETERS.join(", ")}`;

export const queryParams = z.strictObject(
  { ...queryShape, ...reserved(z.never(refusal(["of that name"])).optional()) },
  { error: (issue) => (issue.code === "unrecognized_keys" ? refusal(issue.keys) : undefined) },
);

const sqlValues = z.union(
  [z.record(z.string(), z.any()), z.array(z.any())],
  expecting('one JSON object, like {"day":"2026-12-18"}'),
);
export const sqlParams = z.strictObject({
  sql: z.string().min(1),
  params: optional(sqlValues),
  timeZone: optional(z.string()),
});
export type SqlParams = z.output<typeof sqlParams>;

/** `rows` takes its first parameters by position. All the others, columns included, are gathered in `others`. */
export const rowsParams = z
  .looseObject({
    ...queryShape,
    ...reserved(z.unknown().optional()),
    partition: optional(z.coerce.string()),
    sym: optional(z.union([z.string(), z.array(z.string())])),
    columns: optional(
      z.union([z.string(), z.array(z.string())]).transform((given) => [given].flat().flatMap(splitNames)),
    ),
    limit: count(MAX_ROWS),
  })
  .transform(({ table, partition, columns, sym, offset, limit, from, to, _, ...others }) => {
    return { table, partition, columns, sym, offset, limit, from, to, others };
  });
