// Asks DuckDB how it would run a statement over empty tables. The form of its answer belongs to the pinned version.
import { parseJson } from "@kc/internal";
import type { Session } from "./session.js";

/** A longer plan would hold the event loop while it is parsed. */
const MAX_PLAN_LENGTH = 4_000_000;

export interface Constant {
  is_null: boolean;
  value?: unknown;
}

/** A condition that a scan applies to one column. */
export interface Filter {
  filter_type: string;
  comparison_type?: string;
  constant?: Constant;
  values?: Constant[];
  child_filter?: Filter;
  child_filters?: Filter[];
}

interface LogicalType {
  id: string;
  type_info?: { child_type?: LogicalType };
}

export interface Expression {
  type: string;
  return_type?: LogicalType;
  /** For a reference, this is the position among the columns of the operator's input. */
  index?: number;
  qname?: { path: string[] };
  value?: Constant;
  child?: Expression;
  children?: Expression[];
  case_checks?: { then_expr: Expression }[];
  else_expr?: Expression;
}

interface Bound {
  type: string;
  constant_integer?: number | bigint;
}

export interface Operator {
  type: string;
  children?: Operator[];
  expressions?: Expression[];

  qname?: { path: string[] };
  function_data?: { catalog: string; table: string };
  column_indexes?: { index: number | bigint }[];
  /** A filter's key is a position in `column_indexes`. */
  table_filters?: { filters?: { key: number; value: Filter }[]; multi_column_filters?: unknown[] };
  limit_val?: Bound;
  offset_val?: Bound;

  groups?: Expression[];
  grouping_functions?: unknown[];
  join_type?: string;
  projection_map?: number[];
  projections?: number[];
  left_projection_map?: number[];
  right_projection_map?: number[];
  projected_input?: number[];
  table_index?: number;
  cte_index?: number;
  chunk_types?: unknown[];
  expr_types?: unknown[];
}

/** Gives `undefined` if the statement is wrong, or if its plan cannot be had. */
export async function planOf(session: Session, text: string, optimize: boolean): Promise<Operator | undefined> {
  const serialize = `select plan from (select json_serialize_plan($1::varchar, optimize := ${optimize},
    skip_null := true, skip_empty := true) as plan) where strlen(plan) <= ${MAX_PLAN_LENGTH}`;
  const reply = await session.run(() => session.planner.runAndReadAll(serialize, [text]));
  const json = reply.getRows()[0]?.[0] as string | undefined;
  // DuckDB writes these floats as bare words, which JSON lacks. A word after a real quote is never inside a string.
  const valid = json?.replace(/([{,]"value":)-?(?:nan|infinity)/gi, "$1null");
  return valid ? (parseJson(valid, { maxDigits: 40 }) as { plans?: Operator[] }).plans?.[0] : undefined;
}

const CONDITIONAL = ["CASE_EXPR", "OPERATOR_COALESCE", "OPERATOR_TRY", "LAMBDA"];

/** Gives the casts anywhere in a plan. With `isCertain`, it leaves out those that a row may never reach. */
export function* castsOf(node: unknown, options: { isCertain: boolean }): Generator<Expression> {
  if (typeof node !== "object" || node === null) return;
  const { type } = node as Expression;
  if (type === "OPERATOR_CAST") yield node as Expression;
  if (options.isCertain && CONDITIONAL.includes(type)) return;
  for (const child of Object.values(node)) yield* castsOf(child, options);
}
