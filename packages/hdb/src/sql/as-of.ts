// Of rows that have one time, DuckDB's as-of join takes any, and which depends on the sizes of the tables. q's `aj` takes
// the last, which is the one that prevails. So each join's right side is rewritten to leave the others out.
import { parseJson, stringifyJson } from "@kc/internal";
import { folded, quoteName, quoteText } from "./duckdb.js";
import { invalidSql, reportOf } from "./failures.js";
import type { Session } from "./session.js";
import { start, type Statement } from "./statement.js";

/** A node of DuckDB's syntax tree. Each kind has only some of these fields. */
interface Node {
  type: string;
  class?: string;
  ref_type?: string;
  join_type: string;
  alias: string;
  table_name?: string;
  function_name?: string;
  function?: Node;
  column_names: string[];
  using_columns: string[];
  condition: Node | null;
  left: Node;
  right: Node;
  from_table: Node;
  partitions?: Node[];
  query_location: number;
}

const ROW = quoteName("as-of row");

/** Gives the nodes at and below `value`, each after those below it. */
function nodesOf(value: unknown): Node[] {
  if (typeof value !== "object" || value === null) return [];
  return [...Object.values(value).flatMap(nodesOf), ...("type" in value ? [value as Node] : [])];
}

const columnsOf = (value: unknown) => nodesOf(value).filter(({ type }) => type === "COLUMN_REF");

async function call(session: Session, name: string, argument: string): Promise<string> {
  const reply = await session.run(() => session.planner.runAndReadAll(`select ${name}($1::varchar)`, [argument]));
  return reply.value(0, 0) as string;
}

const parse = async (session: Session, text: string) =>
  parseJson(await call(session, "json_serialize_sql", text), { maxDigits: 40 });
const print = (session: Session, tree: unknown) => call(session, "json_deserialize_sql", stringifyJson(tree)!);

/** Gives the largest parts of a condition that use only the right side. Rows that agree in these are tied. */
function keysIn(value: unknown, isRight: (node: unknown) => boolean): Node[] {
  if (typeof value !== "object" || value === null) return [];
  if ("class" in value && isRight(value)) return [value as Node];
  return Object.values(value).flatMap((child) => keysIn(child, isRight));
}

/** `binds` says whether the whole statement is valid as its tree now stands. */
async function rewrite(session: Session, text: string, join: Node, spareName: string, binds: () => Promise<boolean>) {
  const { right, condition } = join;
  if (right.type === "JOIN") {
    throw invalidSql(text, "the right side of an as-of join must be a table or a subquery", join.query_location);
  }
  const alias = (right.alias ||= right.table_name ?? right.function?.function_name ?? spareName);

  // Only the binder knows which side has a column whose table is not named.
  const own = new Set<Node>();
  for (const column of columnsOf(condition)) {
    const names = column.column_names;
    column.column_names = [alias, ...names];
    if ((names.length > 1 && folded(names[0]!) === folded(alias)) || (await binds())) own.add(column);
    column.column_names = names;
  }
  const isRight = (node: unknown) => columnsOf(node).length > 0 && columnsOf(node).every((column) => own.has(column));

  // A join that looks ahead takes the first.
  const isBound = ({ type, left, right }: Node) =>
    /^COMPARE_(LESS|GREATER)/.test(type) && [left, right].every((side) => columnsOf(side).length > 0);
  const bound = nodesOf(condition).find((node) => isBound(node) && isRight(node.left) !== isRight(node.right));
  const looksAhead = bound !== undefined && bound.type.startsWith("COMPARE_LESS") === isRight(bound.right);
  const partition = join.using_columns.map(quoteName).join() || "null";
  let isKept = `${looksAhead ? "lag" : "lead"}(${ROW}) over (partition by ${partition} order by ${ROW}) is null`;
  // These joins would show the rows that were left out.
  if (["RIGHT", "FULL"].includes(join.join_type)) {
    const problem = "a right or full as-of join cannot choose among rows that have one time. Use a left join";
    isKept = `if(${isKept}, true, error(${quoteText(problem)}))`;
  }

  const name = quoteName(alias);
  const numbered = `(select *, row_number() over () as ${ROW} from rows) ${name}`;
  const nodes = nodesOf(
    await parse(session, `from (select * exclude (${ROW}) from ${numbered} qualify ${isKept}) ${name}`),
  );
  if (condition) nodes.find(({ partitions }) => partitions?.length)!.partitions = keysIn(condition, isRight);
  nodes.find((node) => node.from_table?.type === "BASE_TABLE")!.from_table = right;
  join.right = nodes.findLast(({ type }) => type === "SUBQUERY")!;
}

/** Gives the statement to run in place of this one, which the planner has accepted. */
export async function withPrevailingRows(session: Session, statement: Statement): Promise<Statement> {
  if (!/asof/i.test(statement.text)) return statement;
  const tree = await parse(session, statement.text);
  const joins = nodesOf(tree).filter((node) => node.ref_type === "ASOF");
  const binds = async () =>
    start(session, "planner", { ...statement, text: `explain ${await print(session, tree)}` }).then(
      (result) => (result.closeSync(), true),
      (error: unknown) => {
        if (!["Binder", "Parser"].includes(reportOf(error)?.exception_type ?? "")) throw error;
        return false;
      },
    );
  for (const [at, join] of joins.entries()) await rewrite(session, statement.text, join, `as-of side ${at}`, binds);
  return joins.length > 0 ? { ...statement, text: await print(session, tree) } : statement;
}
