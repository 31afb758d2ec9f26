// The parameters of the database's endpoints, as they arrive from a URL, a JSON body or q.
import { inspect } from "node:util";
import type { ReadOptions } from "@kc/file";
import { z } from "zod";

export const MAX_ROWS = 100_000;

/** An empty query value, a JSON null and a q null all mean that nothing was given. */
export const orAbsent = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (value === "" || value === null ? undefined : value), schema);

/** Splits `a,b` into names. */
export const splitNames = (list: string) => list.split(",").map((name) => name.trim());

/** Reads the JSON text that a URL carries. A long stays text, which is exact and which a condition accepts. */
function parseIfJson(value: unknown, context: z.RefinementCtx): unknown {
  if (value === "" || value === null) return undefined;
  if (typeof value !== "string" || !/^\s*[[{]/.test(value)) return value;
  const quoteLong = (token: string) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token);
  try {
    return JSON.parse(value.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, quoteLong));
  } catch (error) {
    context.addIssue({ code: "custom", message: `${value} is not JSON: ${(error as Error).message}` });
    return z.NEVER;
  }
}

const shown = (value: unknown) => inspect(value, { breakLength: Infinity, maxArrayLength: 5, maxStringLength: 100 });

/** zod would drop the key `__proto__`, and with it a condition. */
function refuseProto(value: unknown, context: z.RefinementCtx): unknown {
  if (Object.hasOwn(value ?? {}, "__proto__")) context.addIssue({ code: "custom", message: "__proto__ is no column" });
  return value;
}

function objectLike(example: string) {
  const error = ({ input }: { input: unknown }) => `Give one object, such as ${example}, not ${shown(input)}`;
  return z.preprocess(
    // In q, the empty list stands for none.
    (given, context) =>
      Array.isArray(given) && given.length === 0 ? undefined : refuseProto(parseIfJson(given, context), context),
    z.record(z.string(), z.unknown(), { error }).optional(),
  );
}

/** Takes a list, one item alone, or names with commas between them. @kc/file judges the items. */
const list = z.preprocess((given, context) => {
  const value = parseIfJson(given, context);
  if (typeof value === "string") return splitNames(value);
  // A repeated parameter arrives as a list of texts, each of which may be JSON.
  return Array.isArray(value)
    ? value.flatMap((item) => parseIfJson(item, context))
    : value === undefined
      ? value
      : [value];
}, z.array(z.unknown()).optional());

/** With no keys there is nothing to group or sort, so the rows can be streamed. */
const keys = list.transform((items) => (items?.length ? items : undefined)).optional();

const textOrList = z.union([z.string(), z.array(z.string())]);
const count = z.coerce.number().int().min(0);
/** Unlike `count`, which keeps the released replies of `rows`, this does not take `true` for 1 or `[]` for 0. */
const strictCount = z.preprocess(
  (value) => (typeof value === "bigint" || (typeof value === "string" && /^\d+$/.test(value)) ? Number(value) : value),
  z.int({ error: ({ input }) => `Give a whole number, 0 or more, not ${shown(input)}` }).min(0),
);
const instant = orAbsent((z.any() as z.ZodType<ReadOptions["from"]>).optional());

/** The server drops parameters with these names unless a schema lists them, and a column may well have one. */
const reserved = <Schema extends z.ZodType>(schema: Schema) => ({ signal: schema, principal: schema, headers: schema });

const tableParams = z.object({ table: z.string().min(1) });
export const summaryParams = tableParams.extend({ partition: orAbsent(z.coerce.string().optional()) });

const rowsShape = {
  ...summaryParams.shape,
  columns: orAbsent(textOrList.optional()),
  sym: orAbsent(textOrList.optional()),
  offset: orAbsent(count.default(0)),
  limit: orAbsent(count.max(MAX_ROWS).default(1000)),
  from: instant,
  to: instant,
};
export const ROWS_PARAMETERS = Object.keys(rowsShape);

/** Any other parameter may name a column, and is handed on in `filters`. */
export const rowsParams = z
  .looseObject({
    ...rowsShape,
    ...reserved(z.unknown().optional()),
    filters: z.never("Name a column as a parameter, as in side=buy").optional(),
  })
  .transform((given) => {
    const others = Object.entries(given).filter(([name]) => !ROWS_PARAMETERS.includes(name));
    return { ...given, filters: Object.fromEntries(others) };
  });

const queryShape = {
  ...tableParams.shape,
  where: objectLike('{"sym":"IBM"}'),
  from: instant,
  to: instant,
  by: keys,
  select: objectLike('{"volume":{"sum":"size"}}'),
  columns: list,
  orderBy: keys,
  offset: orAbsent(strictCount.optional()),
  limit: orAbsent(strictCount.optional()),
  partitions: list,
  partition: list,
  timeColumn: orAbsent(z.string().optional()),
};
export const QUERY_PARAMETERS = Object.keys(queryShape);

const refusal = (names: string[]) =>
  `There is no parameter ${names.join(" or ")}. Parameters: ${QUERY_PARAMETERS.join(", ")}`;

export const queryParams = z.strictObject(
  { ...queryShape, ...reserved(z.never(refusal(["of that name"])).optional()) },
  { error: (issue) => (issue.code === "unrecognized_keys" ? refusal(issue.keys) : undefined) },
);
export type QueryParams = z.output<z.ZodObject<typeof queryShape>>;
