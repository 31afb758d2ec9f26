import type { ComponentChildren } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { formatCount, formatShort } from "../format.js";
import { useLoad } from "../hooks.js";
import { Choice } from "../parts/controls.js";
import { Await } from "../parts/states.js";
import { change, useRoute } from "../route.js";
import { barsOfSummary, labelOf, loadBars, type Bars } from "./bars.js";
import { Plot } from "./plot.js";
import type { Found } from "./rows.js";
import { select, withConditions, type Selection } from "./selection.js";
import { isInfinite, isNumeric, isSize, measuresOf, named, type Column, type Row } from "./table.js";
import { boundText, DAY, HOUR, timeOf } from "./time.js";

const PIXELS_PER_BAR = { range: 2, sum: 8 };
const MAX_NAMES_SHOWN = 8;
const MAX_GROUPS_DRAWN = 12;
const UNITS = { day: DAY, hour: HOUR, minute: 60_000, second: 1000, millisecond: 1 };

const NoChart = ({ reason }: { reason: string }) => <p class="reason">No chart. {reason}</p>;

function Pick({ label, name, value, columns }: { label: string; name: string; value: string; columns: Column[] }) {
  const options = columns.map((column) => column.name);
  return <Choice label={label} value={value} options={options} onChange={(picked) => change({ [name]: picked })} />;
}

function describeStep(step: number): string {
  const [unit, ms] = Object.entries(UNITS).find(([, ms]) => step >= ms)!;
  return `${step / ms} ${unit}${step > ms ? "s" : ""}`;
}

function describeLeftOut({ leftOut, hasMore, hasGaps }: Bars): string {
  const gaps = hasGaps ? " What is null or infinite is not drawn." : "";
  if (leftOut.length === 0) return gaps;
  const others = leftOut.length - MAX_NAMES_SHOWN;
  const rest = others > 0 ? ` and ${hasMore ? "at least " : ""}${formatCount(others)} more` : "";
  return `${gaps} The series with the most values are drawn. Left out: ${leftOut.slice(0, MAX_NAMES_SHOWN).join(", ")}${rest}.`;
}

/** An end that is undefined stays as it is. */
function zoom({ time, filter }: Selection, range: { from?: number; to?: number }): void {
  const { column, calendar, hasZone } = time!;
  const ends = Object.entries(range).filter(([, ms]) => ms !== undefined);
  const textOf = (ms: number) => boundText(ms, filter.timeZone).slice(0, hasZone ? undefined : 10);
  if (calendar) return select(Object.fromEntries(ends.map(([end, ms]) => [end, textOf(ms)])));
  // With no date, the range is a condition on the time of day.
  const clockOf = (ms: number) => String(Math.floor(ms / HOUR)).padStart(2, "0") + boundText(ms).slice(13);
  const operators = Object.fromEntries(ends.map(([end, ms]) => [end === "from" ? "gte" : "lt", clockOf(ms)]));
  select({ where: JSON.stringify(withConditions(filter.where, column.name, operators)) });
}

function TimeChart(props: { selection: Selection; bars: Bars; measure: string; children?: ComponentChildren }) {
  const { selection, bars, measure, children } = props;
  const { column, calendar } = selection.time!;
  if (bars.series.length === 0) return <NoChart reason={`Every ${measure} is null or infinite.`} />;
  return (
    <>
      <Plot
        bars={bars}
        hasDates={Boolean(calendar)}
        timeZone={selection.filter.timeZone ?? "UTC"}
        label={`${measure} by ${column.name}`}
        onZoom={(range) => zoom(selection, range)}
      />
      <small>
        {children} Drag to zoom.{describeLeftOut(bars)}
      </small>
    </>
  );
}

export function RowsChart({ selection, count }: Found) {
  const { values } = useRoute();
  const holder = useRef<HTMLElement>(null);
  const { table, time, filter } = selection;
  const measures = measuresOf(table);
  const symbols = table.columns.filter(({ type }) => type === "symbol");
  const measure = named(measures, values.chart) ?? measures[0];
  const split = (named(symbols, values.split) ?? named(symbols, "sym") ?? symbols[0])?.name;
  const isSummed = measure !== undefined && isSize(measure);

  const loaded = useLoad(
    async (signal) => {
      if (!time || !measure) return null;
      const barCount = holder.current!.clientWidth / PIXELS_PER_BAR[isSummed ? "sum" : "range"];
      const bars = await loadBars(selection, { measure, isSummed, split, barCount }, signal);
      return { selection, bars, measure: measure.name, isSummed };
    },
    [filter, measure, split],
    { version: count },
  );
  if (!time) return <NoChart reason="The table has no time column to draw against." />;
  if (!measure) return <NoChart reason="The table has no column with one quantity in each row, such as a price." />;
  return (
    <section class="card" ref={holder}>
      <div class="bar inline">
        <Pick label="Chart" name="chart" value={measure.name} columns={measures} />
        {split && <Pick label="for each" name="split" value={split} columns={symbols} />}
      </div>
      <Await loaded={loaded}>
        {(drawn) =>
          typeof drawn?.bars === "object" ? (
            <TimeChart {...drawn} bars={drawn.bars}>
              Each {drawn.isSummed ? "point is the sum" : "stroke is the low to the high"} of{" "}
              {describeStep(drawn.bars.step)}.
            </TimeChart>
          ) : (
            <NoChart reason={drawn?.bars ?? ""} />
          )
        }
      </Await>
    </section>
  );
}

/** A bar for each of the first groups, in the grid's order. */
function GroupChart({ rows, keys, measure }: { rows: Row[]; keys: string[]; measure: Column }) {
  const drawn = rows.slice(0, MAX_GROUPS_DRAWN);
  const sizeOf = ({ [measure.name]: value }: Row) => (isInfinite(value, measure) ? 0 : Number(value));
  const [low, high] = [Math.min(0, ...drawn.map(sizeOf)), Math.max(0, ...drawn.map(sizeOf))];
  const share = (size: number) => `${(100 * size) / (high - low || 1)}%`;
  return (
    <>
      <div class="groups" role="img" aria-label={`${measure.name} by ${keys.join(" and ")}`}>
        {drawn.map((row) => (
          <>
            <span>{labelOf(row, keys)}</span>
            <span>
              <i style={{ marginLeft: share(Math.min(0, sizeOf(row)) - low), width: share(Math.abs(sizeOf(row))) }} />
            </span>
            <span>{formatShort(row[measure.name])}</span>
          </>
        ))}
      </div>
      {rows.length > drawn.length && (
        <small>These are the first {drawn.length} rows below. Sort them to see others.</small>
      )}
    </>
  );
}

export function SummaryChart({ selection, groups, isCut }: Found) {
  const { values } = useRoute();
  const { every, select, groups: keys } = selection.summary!;
  const measures = selection.columns.filter((column) => column.name in select && isNumeric(column));
  // Bars are mostly wanted for their close, and groups for their volume.
  const usual = measures.find(({ name }) => name.startsWith(every ? "last_" : "sum_"));
  const measure = named(measures, values.chart) ?? usual ?? measures[0];
  const bars = useMemo(() => {
    // Bars that all have one time make no line, so they are drawn as groups.
    const isLine = every && measure && new Set(groups!.map((row) => timeOf(row, selection.time!))).size > 1;
    return isLine ? barsOfSummary(selection, groups!, measure) : undefined;
  }, [groups, measure]);
  if (!measure) return <NoChart reason="No aggregate is a number." />;
  if (!bars && keys.length === 0) return <NoChart reason="There is only one bar." />;
  if (bars && isCut) return <NoChart reason="There are too many bars. Make them wider, or select fewer rows." />;
  return (
    <section class="card">
      <div class="bar inline">
        <Pick label="Chart" name="chart" value={measure.name} columns={measures} />
      </div>
      {bars ? (
        <TimeChart selection={selection} bars={bars} measure={measure.name} />
      ) : (
        <GroupChart rows={groups!} keys={keys} measure={measure} />
      )}
    </section>
  );
}
