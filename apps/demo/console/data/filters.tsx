import { useState } from "preact/hooks";
import { onSubmit, useLoad } from "../hooks.js";
import { useRoute } from "../route.js";
import { query, withConditions, type Selection } from "./selection.js";
import { timeColumnsOf, type Column, type Table } from "./table.js";

const OPERATORS: Record<string, string> = {
  in: "is",
  notIn: "is not",
  gt: ">",
  gte: "≥",
  lt: "<",
  lte: "≤",
  like: "is like",
};
const MAX_SUGGESTIONS = 100;
const TYPING_PAUSE_MS = 150;

/** The column's symbols that start with what was typed, among the rows that the other conditions select. */
async function suggest(selection: Selection, { name, type }: Column, typed: string, signal: AbortSignal) {
  if (type !== "symbol") return [];
  await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
  // In q's patterns, brackets list the characters that may stand in one place.
  const like = `${typed.replace(/[a-z*?[]/gi, (one) => `[${one.toLowerCase()}${one.toUpperCase()}]`)}*`;
  const where = { ...selection.where, [name]: { like } };
  const rows = await query(selection, { where, by: [name], columns: [], limit: MAX_SUGGESTIONS }, signal);
  return rows.flatMap((row) => (row[name] as string | null) ?? []);
}

function TimeBound({ name, label, value = "" }: { name: string; label: string; value?: string }) {
  const { change } = useRoute();
  const apply = (text: string) => change({ [name]: text.trim().replace(/ +/, "T"), offset: undefined });
  // Leaving the box applies it, so that the box and the rows cannot disagree.
  return (
    <label>
      {label}
      <input
        key={value}
        class="time"
        style={{ minWidth: `${value.length + 2}ch` }}
        defaultValue={value}
        placeholder="YYYY-MM-DD hh:mm"
        onChange={(event) => apply(event.currentTarget.value)}
      />
    </label>
  );
}

export function Filters({ table, selection }: { table: Table; selection: Selection }) {
  const { change } = useRoute();
  const [name, setName] = useState("sym");
  const [typed, setTyped] = useState<string>();
  const column = table.columns.find((each) => each.name === name) ?? table.columns[0]!;
  const suggestions = useLoad(
    async (signal) => (typed === undefined ? [] : suggest(selection, column, typed, signal)),
    [column.name, typed, JSON.stringify(selection)],
  );

  function set(name: string, operator: string, value: unknown): void {
    const where = withConditions(selection.where, name, { [operator]: value });
    change({ where: JSON.stringify(where), offset: undefined });
  }
  const add = onSubmit((field) => {
    const operator = field("operator");
    const value = field("value") || null;
    const earlier = [selection.where[column.name]?.[operator] ?? []].flat();
    set(column.name, operator, ["in", "notIn"].includes(operator) ? [...new Set([...earlier, value])] : value);
    setTyped(undefined);
  });
  const chips = Object.entries(selection.where).flatMap(([name, operators]) =>
    Object.entries(operators).map(([operator, value]) => {
      const values = [value].flat().map((one) => (typeof one === "string" ? one : JSON.stringify(one)));
      const text = `${name} ${OPERATORS[operator] ?? operator} ${values.join(" or ")}`;
      return (
        <button class="chip" aria-label={`Remove ${text}`} onClick={() => set(name, operator, undefined)}>
          {text} ✕
        </button>
      );
    }),
  );

  const { calendar, clock } = timeColumnsOf(table);
  const hasRange = Boolean(calendar ?? selection.from ?? selection.to);
  return (
    <section class="card stack" aria-label="Selection">
      <div class="fields">
        {hasRange && (
          <div class="fields" title={`Applies to ${(clock ?? calendar)?.name}`}>
            <TimeBound name="from" label="From (UTC)" value={selection.from} />
            <TimeBound name="to" label="To (excluded)" value={selection.to} />
          </div>
        )}
        <form class="fields" onSubmit={add}>
          <label>
            Column
            <select value={column.name} onChange={(event) => setName(event.currentTarget.value)}>
              {table.columns.map((each) => (
                <option>{each.name}</option>
              ))}
            </select>
          </label>
          <select name="operator" aria-label="Operator">
            {Object.entries(OPERATORS).map(([operator, words]) => (
              <option value={operator}>{words}</option>
            ))}
          </select>
          <input
            name="value"
            aria-label="Value"
            placeholder="blank is null"
            list="suggestions"
            autocomplete="off"
            value={typed ?? ""}
            onFocus={(event) => setTyped(event.currentTarget.value)}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
          <datalist id="suggestions">
            {suggestions.value?.map((symbol) => (
              <option value={symbol} />
            ))}
          </datalist>
          <button class={typed ? "primary" : undefined}>Add condition</button>
        </form>
      </div>
      {(chips.length > 0 || selection.from || selection.to) && (
        <div class="bar">
          {chips}
          <button class="plain" onClick={() => change({ where: "{}", from: "", to: "", offset: "" })}>
            Clear all
          </button>
        </div>
      )}
    </section>
  );
}
