import { stat } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { ignoreAbsent, rule, type Rules } from "@kc/internal";
import { checkOptions } from "../../options.js";
import { vector, type Enumeration, type SymbolVector } from "../../values/model.js";
import { ENUMERATION } from "../../values/types.js";
import { blaming, toPath } from "../file-errors.js";
import { positionsIn, type EnumerateOptions } from "./domain-file.js";
import { checkNotInSegment } from "./domain-users.js";
import { checkDomainName } from "./enumeration.js";
import { codeSymbols, Distinct, translate, type Coded } from "./groups.js";

export const ENUMERATE_RULES: Rules<EnumerateOptions> = { noQWriters: rule.boolean, signal: rule.signal };

/** The last call for each domain file that is under way in this process. */
const writers = new Map<string, Promise<unknown>>();

/**
 * Gives each column of symbols as positions in a domain file, which gains the new symbols as it does from q's `.Q.en`.
 *
 * @example
 * const [sym] = await enumerate("hdb/sym", [k.symbol(["VOD", "BP"])]);
 */
export async function enumerate(
  path: string,
  columns: readonly SymbolVector[],
  options: EnumerateOptions = {},
): Promise<Enumeration[]> {
  const domain = resolve(toPath(path));
  options = checkOptions("enumerate", options, ENUMERATE_RULES);
  return inTurn(domain, async () => {
    const coded: Coded[] = [];
    for (const column of columns) coded.push(await codeSymbols(column));
    return enumerateCoded(domain, coded, options);
  });
}

/** The codes become the positions. */
export function enumerateCoded(domain: string, columns: readonly Coded[], options: EnumerateOptions) {
  return blaming("write", domain, async () => {
    checkDomainName(basename(domain));
    if (!(await stat(domain).catch(ignoreAbsent))) await checkNotInSegment(domain);
    const all = new Distinct<string>();
    const tables: Int32Array[] = [];
    for (const { values } of columns) tables.push(await all.add(values));
    const positions = await positionsIn(domain, all, options);
    for (const [index, { codes }] of columns.entries()) {
      await translate(tables[index]!, positions);
      await translate(codes, tables[index]!);
    }
    return columns.map(({ codes }) => vector(ENUMERATION, codes, undefined, basename(domain)) as Enumeration);
  });
}

/** The domain's lock keeps positions right. This only makes one process add its symbols in the order of its calls. */
export async function inTurn<T>(domain: string, work: () => Promise<T>): Promise<T> {
  const turn = (writers.get(domain) ?? Promise.resolve()).then(work, work);
  writers.set(domain, turn);
  try {
    return await turn;
  } finally {
    if (writers.get(domain) === turn) writers.delete(domain);
  }
}
