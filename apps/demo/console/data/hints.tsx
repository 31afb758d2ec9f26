// Says why a selection has fewer rows than its author may expect, and offers what was probably meant.
import { useLoad } from "../hooks.js";
import { Button } from "../parts/controls.js";
import { inAnyCase, select, symbolsWhere, withConditions, type Selection } from "./selection.js";
import { named } from "./table.js";
import { DAY } from "./time.js";

const MAX_SYMBOLS_CHECKED = 20;
const MAX_HINTS = 3;

/** The symbols that were asked for and have no rows, each with the same symbol in another case if there is one. */
async function findAbsent({ table, filter }: Selection, isEmpty: boolean, signal: AbortSignal) {
  const absent = [];
  for (const [column, operators] of Object.entries(filter.where)) {
    const listed = [operators.in ?? []].flat() as unknown[];
    if (named(table.columns, column)?.type !== "symbol" || listed.length < (isEmpty ? 1 : 2)) continue;
    const asked = listed.filter((value) => typeof value === "string").slice(0, MAX_SYMBOLS_CHECKED);
    const found = await symbolsWhere(filter, column, { in: asked }, signal);
    for (const symbol of asked.filter((one) => !found.includes(one)).slice(0, MAX_HINTS)) {
      const spelt = await symbolsWhere(filter, column, { like: inAnyCase(symbol) }, signal);
      const meant = symbol.includes(",") ? symbol.split(",").map((one) => one.trim()) : spelt;
      const mended = [...new Set(listed.flatMap((one) => (one === symbol ? meant : [one])))];
      absent.push({ column, symbol, meant, where: withConditions(filter.where, column, { in: mended }) });
    }
  }
  return absent;
}

export function Hints({ selection, count }: { selection: Selection; count: number }) {
  const { table, filter } = selection;
  const { from, to } = filter;
  const isEmptyRange = from !== undefined && from === to;
  const absent = useLoad(async (signal) => (isEmptyRange ? [] : findAbsent(selection, count === 0, signal)), [filter], {
    version: count,
  });
  if (isEmptyRange) {
    const nextDay = new Date(
      /^\d{4}[-.]\d\d[-.]\d\d$/.test(from) ? Date.parse(from.replaceAll(".", "-")) + DAY : NaN,
    ).toJSON();
    return (
      <p class="note warn">
        From and To are the same, and To is excluded, so no time lies between them.{" "}
        {nextDay && <Button onClick={() => select({ to: nextDay.slice(0, 10) })}>Show that whole day</Button>}
      </p>
    );
  }
  // A large table opens with a condition on its partitions, which a range that is typed later may lie outside.
  const partition = table.columns[0]!.name;
  const { [partition]: chosen, ...others } = filter.where;
  if (count === 0 && (from ?? to) && chosen && table.kind === "partitioned") {
    return (
      <p class="note warn">
        Both the range and the condition on {partition} apply.{" "}
        <Button onClick={() => select({ where: JSON.stringify(others) })}>Use only the range</Button>
      </p>
    );
  }
  return (
    <>
      {(absent.isLoading ? [] : (absent.value ?? [])).map(({ column, symbol, meant, where }) => (
        <p class="note warn">
          No selected row has the {column} {symbol}.{" "}
          {meant.length > 0 && (
            <Button onClick={() => select({ where: JSON.stringify(where) })}>{`Use ${meant.join(" or ")}`}</Button>
          )}
        </p>
      ))}
    </>
  );
}
