// An as-of join on text takes twice the time and memory of one on an enumeration, so its symbols go in as one.
import type { SymbolVector, Vector } from "@kc/kdb";
import { NULL_INT, Type, vector } from "@kc/kdb/columns";
import { Scratch } from "../kernels/chunk.js";
import { quoteName } from "./duckdb.js";
import { castsOf, planOf, type Operator } from "./plan.js";
import type { Session } from "./session.js";
import type { Statement } from "./statement.js";
import type { SqlColumn, SqlTable } from "./types.js";

/** A column from a larger domain stays text, since its enumeration could cost more than it saves. */
const MAX_DOMAIN = 100_000;
/** These can tell an enumeration from its text. */
const SEES_TYPE = /type|hash|approx|enum|describe|summarize|sort_key|histogram|variant/i;

const isSymbol = ({ shape }: SqlColumn) => shape.item === "symbol" && shape.depth === 0;
const hasAsOfJoin = ({ type, children = [] }: Operator): boolean =>
  type === "LOGICAL_ASOF_JOIN" || children.some(hasAsOfJoin);

/** Other text might not be in the enumeration. */
const castsToEnum = (plan: Operator) =>
  [...castsOf(plan, { isCertain: false })].some(
    ({ children, return_type: type }) => !children![0]!.value?.is_null && JSON.stringify(type).includes('"ENUM"'),
  );

/**
 * Whether the statement gains by an enumeration, and gives the same rows. All columns share one that is sorted, so
 * their values compare as text does. This changes the planner's tables.
 */
export async function suitsEnumeration(
  session: Session,
  { text, inlined }: Statement,
  tables: readonly SqlTable[],
  plan: Operator | undefined,
): Promise<boolean> {
  if (!plan || !inlined || !hasAsOfJoin(plan) || SEES_TYPE.test(text)) return false;
  const changes = tables.flatMap(({ name, columns }) =>
    columns
      .filter(isSymbol)
      .map((column) => `alter table ${quoteName(name)} alter ${quoteName(column.name)} type symbol`),
  );
  await session.planner.run(["create temp type symbol as enum ('')", ...changes].join(";"));
  const changed = await planOf(session, inlined, false);
  return changed !== undefined && !castsToEnum(changed);
}

/** Numbers the symbols of one statement from 1, in the order that they come. */
export class SymbolCodes {
  readonly #codes = new Map<string, number>();
  readonly #scratch = new Scratch();

  get symbols(): Vector {
    return vector(Type.symbol, [...this.#codes.keys()]);
  }

  suits({ indexed }: Vector): boolean {
    return indexed !== undefined && indexed.names.length <= MAX_DOMAIN;
  }

  /** The result lasts until the next call. */
  encode(symbols: SymbolVector): Vector {
    const { indices, names } = symbols.indexed ?? { indices: undefined, names: symbols.values };
    const codes = this.#scratch.ints(symbols.length);
    for (let row = 0, last = -1, code = NULL_INT; row < codes.length; row++) {
      const index = indices ? indices[row]! : row;
      if (index !== last) code = index < 0 ? NULL_INT : this.#codeOf(names[index]!);
      last = index;
      codes[row] = code;
    }
    return vector(Type.int, codes);
  }

  #codeOf(symbol: string): number {
    if (symbol === "") return NULL_INT;
    return this.#codes.get(symbol) ?? this.#codes.set(symbol, this.#codes.size + 1).size;
  }
}
