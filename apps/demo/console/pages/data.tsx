import { useEffect } from "preact/hooks";
import { call } from "../api.js";
import { Chart } from "../data/chart.js";
import { Filters } from "../data/filters.js";
import { Problems } from "../data/problems.js";
import { Rows } from "../data/rows.js";
import { query, readSelection, type Selection } from "../data/selection.js";
import type { Table } from "../data/table.js";
import { formatCount } from "../format.js";
import { useLoad } from "../hooks.js";
import { Picker } from "../parts/picker.js";
import { Await, Empty } from "../parts/states.js";
import { useRoute } from "../route.js";

const REFRESH_MS = 5000;
/** A larger table opens on its newest partition, so that a first look does not read years of data. */
const MAX_ROWS_AT_FIRST = 10_000_000;

async function loadCatalogue(signal: AbortSignal) {
  const tables = await call<Table[]>("hdb/v1/tables", undefined, signal);
  const hasPartitions = tables.some(({ kind }) => kind === "partitioned");
  // People come for the partitioned tables that have rows, so those are listed first.
  const rank = ({ kind, rows }: Table) => (rows === 0 ? 2 : kind === "partitioned" ? 0 : 1);
  tables.sort((a, b) => rank(a) - rank(b));
  return { tables, partitions: hasPartitions ? await call<string[]>("hdb/v1/partitions", undefined, signal) : [] };
}

function describe({ name, kind, rows }: Table): [string, string] {
  return [name, `${rows === null ? "damaged" : `${formatCount(rows)} ${rows === 1 ? "row" : "rows"}`} · ${kind}`];
}

/** The chart and the grid follow the count, so all three always show one selection. New rows load them again. */
function Matches({ table, selection }: { table: Table; selection: Selection }) {
  const matches = useLoad(
    async (signal) => {
      const [totals] = await query(selection, { select: { count: { count: "*" } } }, signal);
      return { selection, count: totals!.count as number };
    },
    [JSON.stringify(selection), table.rows],
  );
  return (
    <Await loaded={matches}>
      {(found) => (
        <div class="stack">
          {found.count > 0 && <Chart table={table} {...found} />}
          <Rows table={table} {...found} />
        </div>
      )}
    </Await>
  );
}

function TableView({ table, newest }: { table: Table; newest?: string }) {
  const { values, change } = useRoute();
  const isLarge = table.kind === "partitioned" && (table.rows ?? 0) > MAX_ROWS_AT_FIRST;
  const isNarrowed = isLarge && !values.where && !values.from && !values.to;
  const where = isNarrowed ? JSON.stringify({ [table.columns[0]!.name]: { in: [newest] } }) : values.where;
  // A shared link must mean the same to someone whose defaults differ.
  useEffect(() => change({ table: table.name, where }, true), [values.table, values.where]);

  const selection = readSelection(table, { ...values, where });
  if (table.columns.length === 0) return <Empty title={`${table.name} cannot be read`}>{table.error}</Empty>;
  if (!selection) return <Empty title="The link's conditions cannot be read">Pick the table to start again.</Empty>;
  return (
    <div class="stack">
      <Problems table={table} />
      <Filters table={table} selection={selection} />
      <Matches table={table} selection={selection} />
    </div>
  );
}

export function DataPage({ database }: { database: string }) {
  const catalogue = useLoad(loadCatalogue, [], REFRESH_MS);
  const empty = <Empty title="No tables to show">No grant lets you read a table of {database}, or it has none.</Empty>;
  return (
    <Await loaded={catalogue}>
      {({ tables, partitions }) => (
        <Picker
          label="Tables"
          name="table"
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
