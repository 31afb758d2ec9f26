// Of rows that have one time, DuckDB's as-of join takes any, and which depends on the sizes of the tables. q's `aj` takes
// the last, which is the one that prevails. So a join's right side is rewritten to leave the others out.
import { parseJson, stringifyJson } from "@kc/internal";
import { folded, quoteName, quoteText } from "./duckdb.js";
import { invalidSql, reportOf } from "./failures.js";
import type { Session } from "./session.js";
import { start, type Statement } from "./statement.js";

/** A node of DuckDB's syntax tree. Each kind has only some of these fields. */
interface Node {
  type: string;
  ref_type?: string;
  join_type: string;
  alias: string;
  table_name?: string;
  function?: { function_name: string };
  column_names: string[];
  using_columns: string[];
  condition: Node | null;
  left: Node;
  right: Node;
  select_list: Node[];
  from_table: Node;
  cte_map?: { map: { key: string }[] };
}

interface Tree {
  statements: [{ node: Node }];
}

/** A join's right side as SQL text. Its rows are tied if they agree in `keys` and in `time`. */
interface Side {
  alias: string;
  from: string;
  keys: string[];
  time: string;
  looksAhead: boolean;
}

const ROW = quoteName("as-of row");
const CANNOT_CHOOSE = "a right or full as-of join cannot choose among rows that have one time. Use a left join";

/** Gives the nodes at and below `value`, each after those below it. */
function nodesOf(value: unknown): Node[] {
  if (typeof value !== "object" || value === null) return [];
  return [...Object.values(value).flatMap(nodesOf), ...("type" in value ? [value as Node] : [])];
}

const columnsOf = (value: unknown) => nodesOf(value).filter(({ type }) => type === "COLUMN_REF");

/** Gives the largest expressions in `value` that pass the test. */
function partsOf(value: unknown, passes: (node: unknown) => boolean): Node[] {
  if (typeof value !== "object" || value === null) return [];
  if ("class" in value && passes(value)) return [value as unknown as Node];
  return Object.values(value).flatMap((child) => partsOf(child, passes));
}

async function call(session: Session, name: string, argument: string): Promise<string> {
  const reply = await session.run(() => session.planner.runAndReadAll(`select ${name}($1::varchar)`, [argument]));
  return reply.value(0, 0) as string;
}

const parse = async (session: Session, text: string) =>
  parseJson(await call(session, "json_serialize_sql", text), { maxDigits: 40 }) as Tree;
const print = (session: Session, tree: Tree) => call(session, "json_deserialize_sql", stringifyJson(tree)!);

/** Gives the text of `select null` with other clauses, from after its first word. */
async function printWith(session: Session, clauses: Partial<Node>): Promise<string> {
  const tree = await parse(session, "select null");
  Object.assign(tree.statements[0].node, clauses);
  return (await print(session, tree)).slice("select".length);
}

async function binds(session: Session, statement: Statement, text: string): Promise<boolean> {
  try {
    (await start(session, "planner", { ...statement, text: `explain ${text}` })).closeSync();
    return true;
  } catch (error) {
    if (["Binder", "Parser"].includes(reportOf(error)?.exception_type ?? "")) return false;
    throw error;
  }
}

async function sideOf(session: Session, statement: Statement, tree: Tree, join: Node): Promise<Side> {
  const { right, condition } = join;
  const alias = quoteName(right.alias);
  const from = (await printWith(session, { from_table: right })).replace(/^ NULL FROM/, "");
  const using = join.using_columns.map(quoteName);
  if (!condition) return { alias, from, keys: using.slice(0, -1), time: using.at(-1)!, looksAhead: false };

  // Only the binder knows which side has a column whose table is not named.
  const own = new Set<Node>();
  for (const column of columnsOf(condition)) {
    const names = column.column_names;
    const isNamed = names.length > 1 && folded(names[0]!) === folded(right.alias);
    column.column_names = [right.alias, ...names];
    if (isNamed || (await binds(session, statement, await print(session, tree)))) own.add(column);
    column.column_names = names;
  }
  const isRight = (node: unknown) => columnsOf(node).length > 0 && columnsOf(node).every((column) => own.has(column));
  const parts = partsOf(condition, isRight);
  const bound = nodesOf(condition).find(
    ({ type, left, right }) => /^COMPARE_(LESS|GREATER)/.test(type) && parts.includes(left) !== parts.includes(right),
  );
  const time = parts.find((part) => part === bound?.left || part === bound?.right) ?? parts.at(-1)!;
  const textOf = (node: Node) => printWith(session, { select_list: [node] });
  return {
    alias,
    from,
    keys: await Promise.all(parts.filter((part) => part !== time).map(textOf)),
    time: await textOf(time),
    looksAhead: bound?.type.startsWith("COMPARE_LESS") === (time === bound?.right),
  };
}

const differs = (values: readonly string[], neighbour: string) =>
  values.map((value) => `(${value}) is distinct from ${neighbour}(${value}) over ()`);

/** In a parted table each key's rows lie together in order of time. One pass that shows this saves a sort. */
async function tiesIn(session: Session, statement: Statement, { from, keys, time }: Side) {
  const starts = [...differs(keys, "lag"), `(${time} >= lag(${time}) over ()) is not true`].join(" or ");
  // Every parameter is bound, so every one must be used.
  const params = [...statement.params.keys()].map((name) => `, $${name} is null`).join("");
  const text = `select count(*) filter (starts) = count(distinct key) filter (starts), bool_or(not starts) ${params}
    from (select row(${[...keys, "0"].join()}), ${starts} from ${from}
      qualify ${starts} or ${time} = lag(${time}) over ()) runs(key, starts)`;
  // A side that uses the columns of an outer query cannot run alone.
  if (!(await binds(session, statement, text))) return "scattered";
  const result = await start(session, "runner", { ...statement, text });
  const rows = await session.run(() => result.getRows()).finally(() => result.closeSync());
  const [isOrdered, hasTies] = rows[0]!;
  return !isOrdered ? "scattered" : hasTies ? "adjacent" : "none";
}

function withoutTies({ alias, from, keys, time, looksAhead }: Side, areAdjacent: boolean, kind: string): string {
  // A join that looks ahead takes the first.
  const neighbour = looksAhead ? "lag" : "lead";
  let isKept = areAdjacent
    ? differs([...keys, time], neighbour).join(" or ")
    : `${neighbour}(${ROW}) over (partition by ${[...keys, time].join()} order by ${ROW}) is null`;
  // These joins would show the rows that were left out.
  if (kind === "RIGHT" || kind === "FULL") isKept = `if(${isKept}, true, error(${quoteText(CANNOT_CHOOSE)}))`;
  const numbered = `(select *, row_number() over () as ${ROW} from ${from}) ${alias}`;
  return `from (select * exclude (${ROW}) from ${numbered} qualify ${isKept}) ${alias}`;
}

/** Gives the statement to run in place of this one, once its tables have their rows. */
export async function withPrevailingRows(session: Session, statement: Statement): Promise<Statement> {
  if (!/asof/i.test(statement.text)) return statement;
  const tree = await parse(session, statement.text);
  const nodes = nodesOf(tree);
  const defined = nodes.flatMap(({ cte_map }) => cte_map?.map.map(({ key }) => folded(key)) ?? []);
  let isChanged = false;
  for (const [at, join] of nodes.filter((node) => node.ref_type === "ASOF").entries()) {
    const { right } = join;
    if (right.type === "JOIN") throw invalidSql("", "the right side of an as-of join must be a table or a subquery");
    right.alias ||= right.table_name ?? right.function?.function_name ?? `as-of side ${at}`;
    const side = await sideOf(session, statement, tree, join);
    const isPlain = nodesOf(right).every(
      (node) => node.type !== "JOIN" && !defined.includes(folded(node.table_name ?? "")),
    );
    const ties = isPlain ? await tiesIn(session, statement, side) : "scattered";
    if (ties === "none") continue;
    const rewritten = await parse(session, withoutTies(side, ties === "adjacent", join.join_type));
    join.right = rewritten.statements[0].node.from_table;
    isChanged = true;
  }
  return isChanged ? { ...statement, text: await print(session, tree) } : statement;
}
