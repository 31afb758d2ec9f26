import { useLayoutEffect, useState } from "preact/hooks";
import { call } from "../api.js";
import { RowsChart, SummaryChart } from "../data/chart.js";
import { ConditionForm, Conditions, Range } from "../data/filters.js";
import { Hints } from "../data/hints.js";
import { Problems } from "../data/problems.js";
import { Rows, type Found } from "../data/rows.js";
import { query, readSelection, withConditions, type Selection } from "../data/selection.js";
import { SummaryForm } from "../data/summary.js";
import type { Table } from "../data/table.js";
import { formatCount, formatTime } from "../format.js";
import { useLoad } from "../hooks.js";
import { Button } from "../parts/controls.js";
import { Picker } from "../parts/picker.js";
import { Save } from "../parts/save.js";
import { Await, Badge, Empty } from "../parts/states.js";
import { change, readRoute, useRoute } from "../route.js";

const REFRESH_MS = { stored: 5000, live: 1000 };
/** A larger table opens on its newest partition, so that a first look does not read years of data. */
const MAX_ROWS_AT_FIRST = 10_000_000;
const MAX_GROUPS_SHOWN = 50_000;

async function loadCatalogue(signal: AbortSignal) {
  const tables = await call<Table[]>("hdb/v1/tables", undefined, signal);
  const hasPartitions = tables.some(({ kind }) => kind === "partitioned");
  // People come for the partitioned tables that have rows, so those are listed first.
  const rank = ({ kind, rows, live }: Table) => (rows === 0 && !live ? 2 : kind === "partitioned" ? 0 : 1);
  tables.sort((a, b) => rank(a) - rank(b));
  return { tables, partitions: hasPartitions ? await call<string[]>("hdb/v1/partitions", undefined, signal) : [] };
}

function describe({ name, kind, rows, live }: Table): [string, string] {
  const size = rows === null ? "not counted" : `${formatCount(rows)} ${rows === 1 ? "row" : "rows"}`;
  return [name, `${size} · ${live ? "live" : kind}`];
}

async function find(selection: Selection, signal: AbortSignal): Promise<Found> {
  if (!selection.summary) {
    const [totals] = await query(selection.filter, { select: { count: { count: "*" } } }, signal);
    return { selection, count: totals!.count as number };
  }
  const rows = await query(selection.request, { limit: MAX_GROUPS_SHOWN + 1 }, signal);
  const groups = rows.slice(0, MAX_GROUPS_SHOWN);
  return { selection, count: groups.length, groups, isCut: rows.length > groups.length };
}

/** Whether the selection ends before a live table's day, so that new rows cannot change it. */
function isHistory({ table: { live, columns }, filter: { to, where } }: Selection): boolean {
  const lastDay = (day: unknown) => String(day).replaceAll(".", "-").slice(0, 10);
  // A zone can carry a local day into the next one, so the day before does not count.
  const isPast = (day: unknown) => Date.parse(live?.date ?? "") - Date.parse(lastDay(day)) > 86_400_000;
  const days = where[columns[0]!.name]?.in;
  return isPast(to) || (Array.isArray(days) && days.length > 0 && days.every(isPast));
}

/** The chart and the grid follow the count, so all three always show one selection. New rows load them again. */
function Results({ selection }: { selection: Selection }) {
  const { rows, live } = selection.table;
  const version = isHistory(selection) ? live!.date : rows;
  const loaded = useLoad((signal) => find(selection, signal), [selection.request, selection.columns], {
    version,
    everyMs: 250,
  });
  return (
    <Await loaded={loaded}>
      {(found) => (
        <div class="stack">
          <Hints {...found} />
          {found.count > 0 && (found.groups ? <SummaryChart {...found} /> : <RowsChart {...found} />)}
          <Rows {...found} />
        </div>
      )}
    </Await>
  );
}

function LiveMark({ selection: { table, filter } }: { selection: Selection }) {
  const { state, date, updatedAt } = table.live!;
  const today = withConditions(filter.where, table.columns[0]!.name, { in: undefined, gte: date });
  return (
    <>
      <Badge tone={state === "live" ? "good" : "bad"}>{state === "live" ? state : `feed ${state}`}</Badge>
      <Button isOff={!date} onClick={() => change({ where: JSON.stringify(today), from: "", to: "", offset: "last" })}>
        Follow today
      </Button>
      <small>{updatedAt ? `Last update ${formatTime(updatedAt).slice(11)}` : "No update today"}</small>
    </>
  );
}

function TableView({ table, newest }: { table: Table; newest?: string }) {
  const { values } = useRoute();
  const isLarge = table.kind === "partitioned" && (table.rows ?? 0) > MAX_ROWS_AT_FIRST;
  const isNarrowed = isLarge && !values.where && !values.from && !values.to;
  const latest = { [table.columns[0]?.name ?? ""]: table.live ? { gte: newest } : { in: [newest] } };
  const where = isNarrowed ? JSON.stringify(latest) : values.where;
  // A shared link must mean the same to someone whose defaults differ.
  useLayoutEffect(() => change({ table: table.name, where }, true), [values.table, values.where, where]);

  if (table.columns.length === 0) return <Empty title={`${table.name} cannot be read`}>{table.error}</Empty>;
  let selection: Selection;
  try {
    selection = readSelection(table, { ...values, where });
  } catch (error) {
    return <Empty title={(error as Error).message}>Pick the table to start again.</Empty>;
  }
  return (
    <div class="stack">
      <section class="card stack" aria-label="Selection">
        {/* Nothing above this row comes or goes, so a click on Save cannot miss. */}
        <div class="bar">
          <div class="bar grow">
            <h2>{table.name}</h2>
            {table.live && <LiveMark selection={selection} />}
          </div>
          <Save endpoint="export" getRequest={() => readSelection(table, { where, ...readRoute().values }).request} />
        </div>
        <div class="fields">
          <Range selection={selection} />
          <ConditionForm selection={selection} />
          <Conditions selection={selection} />
        </div>
        <SummaryForm selection={selection} />
      </section>
      <Problems table={table} />
      <Results selection={selection} />
    </div>
  );
}

export function DataPage({ database }: { database: string }) {
  const [isLive, setIsLive] = useState(false);
  const catalogue = useLoad(loadCatalogue, [], { everyMs: REFRESH_MS[isLive ? "live" : "stored"] });
  const hasLive = catalogue.value?.tables.some(({ live }) => live) ?? false;
  if (hasLive !== isLive) setIsLive(hasLive);
  const empty = <Empty title="No tables to show">No grant lets you read a table of {database}, or it has none.</Empty>;
  return (
    <Await loaded={catalogue}>
      {({ tables, partitions }) => (
        <Picker
          label="Tables"
          name="table"
          keep={["from", "to", "timeZone"]}
          items={tables}
          idOf={({ name }) => name}
          initial="trade"
          describe={describe}
          empty={empty}
        >
          {(table) => <TableView table={table} newest={partitions.at(-1)} />}
        </Picker>
      )}
    </Await>
  );
}
