// hdb/v1/rows is shorthand for hdb/v1/query: a parameter that is named after a column is a condition on that column.
import type { ColumnInfo, QueryOptions } from "@kc/hdb";
import { isKdbValue, toJs } from "@kc/kdb";
import { HttpError, reply } from "@kc/websrv";
import { isAbsent, QUERY_PARAMETERS, splitNames } from "./params.js";
import { hasMoreThan, isPlain, runQuery, type Question } from "./query.js";

const invalid = (detail: string) => new HttpError(422, "Invalid Parameter", { detail });

/** `MSFT,IBM` is two values, unless the chosen partitions and times hold that very text. */
async function valuesOf({ app, table, options }: Question, { name, type }: ColumnInfo, given: unknown) {
  const values = [given].flat();
  const lists = new Set(values.filter((value) => typeof value === "string" && value.includes(",") && value !== ","));
  if (lists.size > 0 && (type === "symbol" || type === "string")) {
    const { partition, partitions, from, to, timeColumn, timeZone, principal, signal } = options;
    const scope = { partition, partitions, from, to, timeColumn, timeZone, principal, signal };
    const search = { where: { [name]: [...lists] as string[] }, by: name, columns: [] };
    const stored = toJs(await app.database.query(table.name, { ...scope, ...search }));
    for (const row of stored) lists.delete(row[name]);
  }
  return values.flatMap((value) => (lists.has(value) ? splitNames(value as string).filter(Boolean) : value));
}

export async function readRows(question: Question, filters: Record<string, unknown>) {
  const { table } = question;
  const where = new Map<string, unknown>(Object.entries(question.options.where ?? {}));
  for (const [name, given] of Object.entries(filters)) {
    const column = table.columns.find((each) => each.name === name);
    if (isAbsent(given) && (column || name === "sym")) continue;
    if (!column) {
      const columns = table.columns.map((each) => each.name);
      const valid = `Parameters: ${QUERY_PARAMETERS.join(", ")}. Columns: ${columns.join(", ")}`;
      throw invalid(`${name} is neither a parameter nor a column of ${table.name}. ${valid}`);
    }
    if (where.has(name)) throw invalid(`${name} is both a parameter and a part of where. Give only one of them`);
    where.set(name, await valuesOf(question, column, given));
  }
  const options = { ...question.options, where: Object.fromEntries(where) as QueryOptions["where"] };
  const result = await runQuery({ ...question, options });

  const { limit } = options;
  if (limit === undefined || !isPlain(options) || (isKdbValue(result) && result.length < limit)) return result;
  // The page does not depend on what follows it, so damage there only means that more may match.
  const hasMore = await hasMoreThan({ ...question, options }, limit).catch(() => true);
  return hasMore ? reply(result, { headers: { "x-more-rows": "true" } }) : result;
}
