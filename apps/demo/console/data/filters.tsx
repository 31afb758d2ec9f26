// The controls that choose rows: a range of time in a zone, and conditions on columns.
import type { InputHTMLAttributes } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { onSubmit, useLoad } from "../hooks.js";
import { Chip, Choice } from "../parts/controls.js";
import { useRoute } from "../route.js";
import { inAnyCase, select, symbolsWhere, withConditions, type Selection } from "./selection.js";
import { named, timeChoicesOf } from "./table.js";

const OPERATORS: Record<string, string> = {
  in: "is",
  notIn: "is not",
  gt: ">",
  gte: "≥",
  lt: "<",
  lte: "≤",
  like: "is like",
};
const NULL_TESTS: Record<string, string> = { "is null": "in", "is not null": "notIn" };
const TYPING_PAUSE_MS = 150;
const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")];

/** A box for one value of the URL. Leaving the box applies it, so that the box and the rows cannot disagree. */
function Box({ name, label, ...attributes }: { name: string; label: string } & InputHTMLAttributes) {
  const { values, visit } = useRoute();
  const value = values[name] ?? "";
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => void (input.current!.value = value), [value, visit]);
  const apply = (text: string) => select({ [name]: text.trim().replace(/ +/, name === "timeZone" ? "_" : "T") });
  return (
    <label>
      {label}
      <input ref={input} class="time" onChange={(event) => apply(event.currentTarget.value)} {...attributes} />
    </label>
  );
}

export function Range({ selection: { table, time } }: { selection: Selection }) {
  const { values } = useRoute();
  const choices = timeChoicesOf(table).map(({ name }) => name);
  const placeholder = time?.hasZone ? "YYYY-MM-DD hh:mm" : "YYYY-MM-DD";
  return (
    <div class="fields">
      {time?.calendar ? (
        <>
          <Box name="from" label="From" placeholder={placeholder} />
          <Box name="to" label="To (excluded)" placeholder={placeholder} />
        </>
      ) : (
        (values.from ?? values.to) && <small>The range does not apply to this table.</small>
      )}
      {time?.hasZone && <Box name="timeZone" label="Time zone" placeholder="UTC" list="zones" />}
      <datalist id="zones">
        {ZONES.map((zone) => (
          <option value={zone} />
        ))}
      </datalist>
      {choices.length > 1 && (
        <Choice
          label="Timed by"
          value={time!.column.name}
          options={choices}
          onChange={(timeColumn) => select({ timeColumn })}
        />
      )}
    </div>
  );
}

export function ConditionForm({ selection: { table, filter } }: { selection: Selection }) {
  const [name, setName] = useState("sym");
  const [operator, setOperator] = useState("in");
  const [typed, setTyped] = useState<string>();
  const column = named(table.columns, name) ?? table.columns[0]!;
  const { value: suggestions = [] } = useLoad(
    async (signal) => {
      if (typed === undefined || column.type !== "symbol") return [];
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
      return symbolsWhere(filter, column.name, { like: `${inAnyCase(typed)}*` }, signal);
    },
    [column.name, typed, filter],
    { version: 0 },
  );

  const add = onSubmit((field) => {
    const [test, text] = [NULL_TESTS[operator] ?? operator, field("value")];
    const isList = column.type === "symbol" && !suggestions.includes(text);
    const given =
      operator in NULL_TESTS ? [null] : (isList ? text.split(",") : [text]).flatMap((one) => one.trim() || []);
    if (given.length === 0) return;
    const earlier = [filter.where[column.name]?.[test] ?? []].flat();
    const value = test === "in" || test === "notIn" ? [...new Set([...earlier, ...given])] : text;
    select({ where: JSON.stringify(withConditions(filter.where, column.name, { [test]: value })) });
    setTyped(undefined);
  });
  const operators = [...Object.entries(OPERATORS), ...Object.keys(NULL_TESTS)];
  return (
    <form class="fields" onSubmit={add}>
      <Choice label="Column" value={column.name} options={table.columns.map(({ name }) => name)} onChange={setName} />
      <Choice label="Operator" isBare value={operator} options={operators} onChange={setOperator} />
      <input
        name="value"
        aria-label="Value"
        placeholder="value"
        list="suggestions"
        autocomplete="off"
        required
        disabled={operator in NULL_TESTS}
        value={typed ?? ""}
        onFocus={(event) => setTyped(event.currentTarget.value)}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <datalist id="suggestions">
        {suggestions.map((symbol) => (
          <option value={symbol} />
        ))}
      </datalist>
      <button class={typed ? "primary" : undefined}>Add condition</button>
    </form>
  );
}

export function Conditions({ selection: { filter, summary } }: { selection: Selection }) {
  const { or, ...columns } = filter.where;
  const setWhere = (where: object) => select({ where: JSON.stringify(where) });
  const chips = Object.entries(columns).flatMap(([name, operators]) =>
    Object.entries(operators).map(([operator, value]) => {
      const values = [value].flat().map((one) => (typeof one === "string" ? one : JSON.stringify(one)));
      const text = `${name} ${OPERATORS[operator] ?? operator} ${values.join(" or ")}`;
      return (
        <Chip
          key={text}
          text={text}
          onRemove={() => setWhere(withConditions(filter.where, name, { [operator]: undefined }))}
        />
      );
    }),
  );
  if (or) chips.push(<Chip key="or" text={`any of ${JSON.stringify(or)}`} onRemove={() => setWhere(columns)} />);
  if (chips.length === 0 && !filter.from && !filter.to && !summary) return null;
  return (
    <div class="bar tight chips">
      {chips}
      <button class="plain" onClick={() => select({ where: "{}", from: "", to: "", by: "", every: "", select: "" })}>
        Clear all
      </button>
    </div>
  );
}
