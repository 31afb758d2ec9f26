import { useRef } from "preact/hooks";
import { formatCount } from "../format.js";
import { useLoad } from "../hooks.js";
import { Await } from "../parts/states.js";
import { useRoute } from "../route.js";
import { loadBars, type Bars } from "./bars.js";
import { Plot } from "./plot.js";
import { withConditions, type Selection } from "./selection.js";
import { isFloat, isNumeric, timeColumnsOf, type Column, type Table } from "./table.js";

const PIXELS_PER_BAR = 2;
const MAX_NAMES_SHOWN = 8;
/** An integer column whose name ends like this, as flightNumber and order_id do, labels things and measures nothing. */
const LABEL_NAME = /((^|_)(id|no|num|key|code)|number|port|seq|[a-z](Id|ID|No|Num|Key|Code)|Number|Port|Seq)$/;
const UNITS = { day: 86_400_000, hour: 3_600_000, minute: 60_000, second: 1000, millisecond: 1 };

function describe({ step, leftOut, hasMore, hasGaps }: Bars): string {
  const [unit, ms] = Object.entries(UNITS).find(([, ms]) => step >= ms)!;
  const gaps = hasGaps ? " Rows with a null or infinite time or value are not drawn." : "";
  const about = `Each stroke is the low to the high of ${step / ms} ${unit}${step > ms ? "s" : ""}. Drag to zoom.${gaps}`;
  if (leftOut.length === 0) return about;
  const others = leftOut.length - MAX_NAMES_SHOWN;
  const rest = others > 0 ? ` and ${hasMore ? "at least " : ""}${formatCount(others)} more` : "";
  return `${about} The series with the most values are drawn. Left out: ${leftOut.slice(0, MAX_NAMES_SHOWN).join(", ")}${rest}.`;
}

function Choice({ label, name, value, columns }: { label: string; name: string; value: string; columns: Column[] }) {
  const { change } = useRoute();
  return (
    <label class="inline">
      {label}
      <select value={value} onChange={(event) => change({ [name]: event.currentTarget.value })}>
        {columns.map((column) => (
          <option>{column.name}</option>
        ))}
      </select>
    </label>
  );
}

const NoChart = ({ reason }: { reason: string }) => <p class="reason">No chart. {reason}</p>;

export function Chart({ table, selection, count }: { table: Table; selection: Selection; count: number }) {
  const { values, change } = useRoute();
  const holder = useRef<HTMLElement>(null);
  const { calendar, clock, looseDate } = timeColumnsOf(table);
  const time = clock ?? calendar;
  const stored = table.columns.slice(table.kind === "partitioned" ? 1 : 0);
  const measures = stored.filter((column) => isFloat(column) || (isNumeric(column) && !LABEL_NAME.test(column.name)));
  const symbols = stored.filter(({ type }) => type === "symbol");
  const pick = (columns: Column[], name?: string) => columns.find((column) => column.name === name);
  const measure = (pick(measures, values.chart) ?? measures.find(isFloat) ?? measures[0])?.name;
  const split = (pick(symbols, values.split) ?? pick(symbols, "sym") ?? symbols[0])?.name;

  const loaded = useLoad(
    async (signal) => {
      if (!time || !measure) return undefined;
      const barCount = holder.current!.clientWidth / PIXELS_PER_BAR;
      return loadBars(selection, { calendar, clock, looseDate, measure, split, barCount }, signal);
    },
    [JSON.stringify(selection), measure, split, count],
  );
  if (!time) return <NoChart reason="The table has no time column to draw against." />;
  if (!measure) return <NoChart reason="The table has no column with one quantity in each row, such as a price." />;

  function zoom(...range: number[]): void {
    const [from, to] = range.map((ms) => new Date(ms).toISOString().replace(/(:00)?\.000Z$|Z$/, ""));
    if (calendar) return change({ from, to, offset: "" });
    // With no date, the range is a condition on the time of day.
    const [gte, lt] = [from, to].map((text) => (text!.startsWith("1970-01-01") ? text!.slice(11) : undefined));
    change({ where: JSON.stringify(withConditions(selection.where, time!.name, { gte, lt })), offset: "" });
  }
  return (
    <section class="card" ref={holder}>
      <div class="bar">
        <Choice label="Chart" name="chart" value={measure} columns={measures} />
        {split && <Choice label="for each" name="split" value={split} columns={symbols} />}
      </div>
      <Await loaded={loaded}>
        {(bars) =>
          typeof bars === "object" ? (
            <>
              <Plot bars={bars} hasDates={Boolean(calendar)} label={`${measure} by ${time.name}`} onZoom={zoom} />
              <small>{describe(bars)}</small>
            </>
          ) : (
            <NoChart reason={bars!} />
          )
        }
      </Await>
    </section>
  );
}
