// Checks a statement's syntax tree before DuckDB binds any name in it.
import { codeOf, isRecord, messageOf } from "@kc/internal";
import { show } from "../errors.js";
import type { Database, TableInfo } from "../types.js";
import { folded, quoteText } from "./duckdb.js";
import { invalidSql, reportOf } from "./failures.js";
import type { SqlOptions } from "./options.js";
import { castsOf, type Constant, type Operator } from "./plan.js";
import { toParam, type Param } from "./params.js";
import type { Session } from "./session.js";

/** One fixed state of the database, which a whole statement reads. */
export type Source = Pick<Database, "tables" | "table" | "partitions" | "scan" | "query">;

/** DuckDB's other table functions read files, change settings or show its own state. */
const TABLE_FUNCTIONS = ["range", "generate_series", "unnest", "json_each", "json_tree"];
/** The first would bind a statement that has not been checked. */
const REFUSED_FUNCTIONS = ["json_serialize_plan", "write_log"];
const READING_NODES = ["SELECT_NODE", "SET_OPERATION_NODE", "RECURSIVE_CTE_NODE", "CTE_NODE"];
const ONE_SELECT = "it must be one SELECT statement";

interface Syntax {
  type?: unknown;
  query_location: number;
  query_location_length: number;
  identifier: string;
  function_name: string;
  function: Syntax;
  query?: Syntax;
  qualified_name?: { path?: string[] };
  cte_map?: { map?: { key: string }[] };
}

interface Parsed {
  error: boolean;
  error_type: string;
  error_message: string;
  position?: string;
  statements?: unknown[];
}

export interface Statement {
  readonly text: string;
  /** These are the database's tables that it names. */
  readonly tables: readonly TableInfo[];
  readonly params: ReadonlyMap<string, Param>;
  readonly uses: readonly Syntax[];
  /** Whether it names a column of this name, or has a star. */
  readonly mayUse: (column: string) => boolean;
  /** The text with each parameter's value in its place, unless their places are in doubt. */
  readonly inlined: string | undefined;
}

/** Calls `visit` for each node, with the names that the `with` clauses around it define. */
function walk(value: unknown, scope: readonly string[], visit: (node: Syntax, scope: readonly string[]) => void): void {
  if (Array.isArray(value)) return value.forEach((item) => walk(item, scope, visit));
  if (!isRecord(value)) return;
  const node = value as unknown as Syntax;
  const inner = node.cte_map?.map ? [...scope, ...node.cte_map.map.map(({ key }) => folded(key))] : scope;
  visit(node, inner);
  for (const child of Object.values(value)) walk(child, inner, visit);
}

function inline(text: string, uses: readonly Syntax[], params: Statement["params"]): string | undefined {
  const bytes = Buffer.from(text);
  let [inlined, end] = ["", 0];
  for (const use of uses.toSorted((a, b) => a.query_location - b.query_location)) {
    // The tree may hold one piece of the text twice.
    if (use.query_location < end) continue;
    inlined += `${bytes.toString("utf8", end, use.query_location)} ${params.get(use.identifier)!.literal} `;
    end = use.query_location + use.query_location_length;
    if (!["?", `$${use.identifier}`].includes(bytes.toString("utf8", use.query_location, end))) return undefined;
  }
  return inlined + bytes.toString("utf8", end);
}

function paramsOf(session: Session, text: string, uses: readonly Syntax[], given: SqlOptions["params"] = {}) {
  const entries = Array.isArray(given)
    ? given.map((value: unknown, i) => [String(i + 1), value])
    : Object.entries(given);
  const inputs = new Map((entries as [string, unknown][]).filter(([, value]) => value !== undefined));
  const missing = uses.find(({ identifier }) => !inputs.has(identifier));
  if (missing) throw invalidSql(text, `params has no value for $${missing.identifier}`, missing.query_location);
  const used = new Set(uses.map(({ identifier }) => identifier));
  const unused = [...inputs.keys()].find((name) => !used.has(name));
  if (unused !== undefined) throw invalidSql(text, `params has ${show(unused)}, which the statement does not use`);
  return new Map([...inputs].map(([name, input]) => [name, toParam(session, name, input)]));
}

/** The engine's own error is thrown if the table may be on a disk that is lost. */
function whyMissing(source: Source, name: string): string {
  try {
    return `write the name of ${source.table(name).name} in double quotes`;
  } catch (error) {
    if (codeOf(error) === "TableDoesNotExistException") return messageOf(error);
    throw error;
  }
}

export async function parseStatement(
  session: Session,
  text: string,
  source: Source,
  given: SqlOptions["params"],
): Promise<Statement> {
  const serialize = "select json_serialize_sql($1::varchar, skip_null := true, skip_empty := true)";
  const reply = await session.run(() => session.planner.runAndReadAll(serialize, [text]));
  const parsed = JSON.parse(reply.value(0, 0) as string) as Parsed;
  if (parsed.error && parsed.error_type === "parser") throw invalidSql(text, parsed.error_message, parsed.position);
  if (parsed.statements?.length !== 1) throw invalidSql(text, ONE_SELECT);

  const all = source.tables;
  const tables = new Map<string, TableInfo>();
  const uses: Syntax[] = [];
  let hasStar = false;
  walk(parsed.statements, [], (node, scope) => {
    const refuse = (problem: string) => invalidSql(text, problem, node.query_location);
    const { type } = node;
    hasStar ||= type === "STAR";
    if (type === "VALUE_PARAMETER") uses.push(node);
    if (typeof type === "string" && type.endsWith("_NODE") && !READING_NODES.includes(type)) throw refuse(ONE_SELECT);
    if (type === "SHOW_REF" && !node.query) throw refuse(`${ONE_SELECT}. db.tables lists the tables`);
    if (type === "FUNCTION" && REFUSED_FUNCTIONS.includes(folded(node.function_name))) {
      throw refuse(`${node.function_name} is not allowed`);
    }
    if (type === "TABLE_FUNCTION" && !TABLE_FUNCTIONS.includes(folded(node.function.function_name))) {
      throw refuse(
        `${node.function.function_name} is not allowed. The table functions are ${TABLE_FUNCTIONS.join(", ")}`,
      );
    }
    if (type !== "BASE_TABLE") return;

    const name = node.qualified_name!.path!.join(".");
    const isPlain = node.qualified_name!.path!.length === 1;
    const matches = isPlain ? all.filter((each) => folded(each.name) === folded(name)) : [];
    const table = matches.length === 1 ? matches[0] : matches.find((each) => each.name === name);
    if (table && (tables.get(folded(name)) ?? table) !== table) throw refuse(`two tables differ only in case: ${name}`);
    if (table) tables.set(folded(name), table);
    else if (!isPlain || !scope.includes(folded(name))) throw refuse(whyMissing(source, name));
  });

  const params = paramsOf(session, text, uses, given);
  const mayUse = (column: string) => hasStar || folded(text).includes(folded(column));
  return { text, tables: [...tables.values()], params, uses, mayUse, inlined: inline(text, uses, params) };
}

/** Starts the statement on one of the session's connections, with its values as real parameters. */
export async function start(session: Session, on: "planner" | "runner", { text, params }: Statement) {
  const prepared = await session.run(() => session[on].prepare(text));
  for (const [name, { value, type }] of params) prepared.bindValue(prepared.parameterIndex(name), value, type);
  return session.run(() => prepared.stream());
}

/**
 * DuckDB leaves a constant that it cannot convert, such as a misspelt date, to fail on the first row. That condition
 * skips nothing, so the whole history would be read first.
 */
export async function checkConstants(session: Session, { text, params, uses }: Statement, plan: Operator) {
  for (const { children, return_type: type } of castsOf(plan, { isCertain: true })) {
    const constant = children![0]!.value;
    const items = isRecord(constant?.value)
      ? (constant.value.children as Constant[] | undefined)
      : constant && [constant];
    const values = items?.flatMap(({ value }) => (typeof value === "string" ? value : []));
    if (!values?.length) continue;
    const target = (type!.type_info?.child_type ?? type!).id;
    try {
      await session.planner.run(`select cast(unnest([${values.map(quoteText).join()}]) as ${target})`);
    } catch (error) {
      const report = reportOf(error);
      if (report?.exception_type !== "Conversion") continue;
      const quoted = quoteText(values[0]!);
      const use = uses.find(({ identifier }) => params.get(identifier)!.literal.includes(quoted));
      throw invalidSql(text, report.exception_message, use?.query_location ?? Buffer.from(text).indexOf(quoted), error);
    }
  }
}
