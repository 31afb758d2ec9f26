// The controls that turn the selected rows into groups and bars.
import { useState } from "preact/hooks";
import { onSubmit } from "../hooks.js";
import { Chip, Choice, type Option } from "../parts/controls.js";
import { select, type Aggregates, type Selection } from "./selection.js";
import { isNumeric, isSize, measuresOf, named, type TimeColumns } from "./table.js";

const WIDTHS = {
  PT1S: "1 second",
  PT1M: "1 minute",
  PT5M: "5 minutes",
  PT15M: "15 minutes",
  PT30M: "30 minutes",
  PT1H: "1 hour",
  P1D: "1 day",
  P1W: "1 week",
  P1M: "1 month",
  P1Y: "1 year",
};
const FINEST_WIDTH: Record<string, string> = { minute: "PT1M", date: "P1D", month: "P1M" };

function widthsFor({ column, calendar }: TimeColumns): Option[] {
  const widths = Object.entries(WIDTHS).filter(([width]) => calendar ?? width.startsWith("PT"));
  return widths.slice(widths.findIndex(([width]) => width === (FINEST_WIDTH[column.type] ?? "PT1S")));
}

function AggregateForm({ selection: { table }, chosen }: { selection: Selection; chosen: Aggregates }) {
  const [kind, setKind] = useState("avg");
  const [name, setName] = useState(measuresOf(table)[0]?.name);
  const weights = measuresOf(table)
    .filter(isSize)
    .map(({ name }): Option => [`wavg ${name}`, `avg weighted by ${name}`]);
  const [verb = "", weight] = kind.split(/ (.+)/);
  const inputs = table.columns.filter((column) => isNumeric(column) || !["sum", "avg", "wavg"].includes(verb));
  const input = (named(inputs, name) ?? inputs[0])?.name;

  const set = (aggregates: Aggregates) => select({ select: JSON.stringify(aggregates) });
  const add = () => input && set({ ...chosen, [`${verb}_${input}`]: { [verb]: weight ? [weight, input] : input } });
  // A summary needs one aggregate, so the count takes the place of the last.
  function remove(name: string): void {
    const { [name]: _, ...others } = chosen;
    set(Object.keys(others).length > 0 ? others : { rows: { count: "*" } });
  }
  return (
    <>
      <form class="fields" onSubmit={onSubmit(add)}>
        <Choice
          label="Aggregate"
          value={kind}
          options={["avg", ...weights, "sum", "min", "max", "first", "last", "count"]}
          onChange={setKind}
        />
        <Choice
          label="Aggregate of"
          isBare
          value={input ?? ""}
          options={inputs.map(({ name }) => name)}
          onChange={setName}
        />
        <button>Add aggregate</button>
      </form>
      <div class="bar tight chips">
        {Object.keys(chosen).map((name) => (
          <Chip key={name} text={name} onRemove={() => remove(name)} />
        ))}
      </div>
    </>
  );
}

export function SummaryForm({ selection }: { selection: Selection }) {
  const { table, time, summary } = selection;
  const { groups = [], every = "" } = summary ?? {};
  const keys = table.columns.filter(({ type }) => type !== "list").map(({ name }) => name);
  const setGroup = (index: number, name: string) =>
    select({ by: [...groups, ""].with(index, name).filter(Boolean).join() });
  return (
    <div class="fields">
      {[...groups, ""].map((group, index) => (
        <Choice
          label={index === 0 ? "Group by" : "and by"}
          value={group}
          options={[["", "nothing"], ...keys.filter((name) => name === group || !groups.includes(name))]}
          onChange={(name) => setGroup(index, name)}
        />
      ))}
      {time && (
        <Choice
          label="Bars of"
          value={every}
          options={[["", "none"], ...widthsFor(time)]}
          onChange={(every) => select({ every })}
        />
      )}
      {summary && <AggregateForm selection={selection} chosen={summary.select} />}
    </div>
  );
}
