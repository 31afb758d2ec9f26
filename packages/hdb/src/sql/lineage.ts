// Several kdb+ types share one SQL type. This follows each column of a result back to the one that it came from.
import type { ColumnType } from "@kc/kdb";
import type { Expression, Operator } from "./plan.js";
import type { SqlTable } from "./types.js";

/** `null` is for SQL's null, which agrees with any type, and `undefined` is for a value that was computed. */
type Origin = ColumnType | null | undefined;

/** Each of these gives values of its first argument, alone or in a list. */
const PICKING = new Set([
  ...["first", "last", "min", "max", "any_value", "arbitrary", "mode", "quantile_disc"],
  ...["arg_min", "arg_max", "argmin", "argmax", "min_by", "max_by", "first_value", "last_value", "nth_value"],
  ...["list", "array_agg", "array_extract", "list_extract", "array_slice", "list_slice", "list_sort", "list_distinct"],
]);

/** The number of an operator's columns is not known, and so neither is the position of any later one. */
class UnknownOperator extends Error {}

function agreed(origins: readonly Origin[]): Origin {
  const [first = null, ...rest] = origins.filter((origin) => origin !== null);
  return origins.includes(undefined) || rest.some((origin) => origin !== first) ? undefined : first;
}

function originOf(expression: Expression, input: readonly Origin[]): Origin {
  const { type, children = [] } = expression;
  const of = (child: Expression | undefined) => (child ? originOf(child, input) : null);
  const name = expression.qname?.path.at(-1) ?? type.replace("WINDOW_", "").toLowerCase();
  if (type === "BOUND_REF") return input[expression.index!];
  if (expression.value?.is_null || name === "error") return null;
  if (type === "OPERATOR_CAST") return of(children[0]) === null ? null : undefined;
  if (type === "BOUND_UNNEST") return of(expression.child);
  if (type === "OPERATOR_COALESCE" || name === "list_value") return agreed(children.map(of));
  if (type === "CASE_EXPR")
    return agreed([...expression.case_checks!.map((c) => c.then_expr), expression.else_expr].map(of));
  if (name === "lag" || name === "lead") return agreed([of(children[0]), of(children[2])]);
  return PICKING.has(name) ? of(children[0]) : undefined;
}

const computed = (columns: readonly unknown[] = []): Origin[] => columns.map(() => undefined);
const picked = (origins: Origin[], positions: number[] | undefined) => positions?.map((i) => origins[i]) ?? origins;

function originsOf(operator: Operator, tables: readonly SqlTable[], ctes: Map<unknown, Origin[]>): Origin[] {
  const kind = operator.type.replace("LOGICAL_", "");
  const inputs = (operator.children ?? []).map((child, i) => {
    const origins = originsOf(child, tables, ctes);
    if (kind === "MATERIALIZED_CTE" && i === 0) ctes.set(operator.table_index, origins);
    return origins;
  });
  const [input = [], second = []] = inputs;
  const evaluated = (expressions: Expression[] = []) => expressions.map((expression) => originOf(expression, input));

  if (kind.endsWith("JOIN") || kind === "CROSS_PRODUCT") {
    const [left, right] = [picked(input, operator.left_projection_map), picked(second, operator.right_projection_map)];
    if (operator.join_type === "SEMI" || operator.join_type === "ANTI") return left;
    if (operator.join_type?.startsWith("RIGHT_")) return right;
    return operator.join_type === "MARK" ? [...left, undefined] : [...left, ...right];
  }
  switch (kind) {
    case "GET": {
      const table = tables.find(({ name }) => name === operator.function_data?.table);
      const items = (operator.column_indexes ?? []).map(({ index }) => table?.columns[Number(index)]?.shape.item);
      return [
        ...items.map((item) => (item === "json" ? "string" : item)),
        ...picked(input, operator.projected_input ?? []),
      ];
    }
    case "PROJECTION":
      return evaluated(operator.expressions);
    case "AGGREGATE_AND_GROUP_BY":
      return [
        ...evaluated(operator.groups),
        ...evaluated(operator.expressions),
        ...computed(operator.grouping_functions),
      ];
    case "WINDOW":
    case "UNNEST":
      return [...input, ...evaluated(operator.expressions)];
    case "FILTER":
    case "ORDER_BY":
    case "LIMIT":
    case "DISTINCT":
    case "SAMPLE":
      return picked(input, operator.projection_map ?? operator.projections);
    case "UNION":
    case "EXCEPT":
    case "INTERSECT":
    case "RECURSIVE_CTE":
      return input.map((_, i) => agreed(inputs.map((origins) => origins[i])));
    case "MATERIALIZED_CTE":
      return second;
    case "CTE_REF":
      return ctes.get(operator.cte_index) ?? computed(operator.chunk_types);
    case "DELIM_GET":
    case "CHUNK_GET":
    case "EXPRESSION_GET":
      return computed(operator.chunk_types ?? operator.expr_types);
    case "DUMMY_SCAN":
      return [undefined];
    default:
      throw new UnknownOperator();
  }
}

/** For each column of the result that only passes stored values on, their kdb+ type. `plan` is not optimised. */
export function resultTypes(plan: Operator | undefined, tables: readonly SqlTable[]): (ColumnType | undefined)[] {
  try {
    return plan ? originsOf(plan, tables, new Map()).map((origin) => origin ?? undefined) : [];
  } catch (error) {
    if (error instanceof UnknownOperator) return [];
    throw error;
  }
}
