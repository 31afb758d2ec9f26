import { useMemo, useState } from "preact/hooks";
import { call, sendOrThrow, withQuery } from "../api.js";
import { formatCount, formatValue } from "../format.js";
import { onSubmit, useAction, useLoad } from "../hooks.js";
import { Chart } from "../parts/chart.js";
import { Grid } from "../parts/grid.js";
import { toSeries } from "../parts/series.js";
import { Await, Empty, Outcome } from "../parts/states.js";
import { isNumeric, type Row, type Table } from "../table.js";

const pageSize = 500;

async function download(url: string, fileName: string): Promise<void> {
  const response = await sendOrThrow("GET", url);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  URL.revokeObjectURL(href);
}

function TableChart({ table, rows, offset }: { table: Table; rows: Row[]; offset: number }) {
  const measures = table.columns.filter(isNumeric).map(({ name }) => name);
  const [measure, setMeasure] = useState(table.columns.find(({ type }) => type === "float")?.name ?? measures[0]);
  const series = useMemo(() => measure && toSeries(table.columns, rows, measure, offset + 1), [rows, measure]);
  if (!series) return null;
  return (
    <section class="card">
      <div class="bar">
        <label class="inline">
          Chart
          <select value={measure} onChange={(event) => setMeasure(event.currentTarget.value)}>
            {measures.map((name) => (
              <option>{name}</option>
            ))}
          </select>
        </label>
        {series.omitted > 0 && <small>{series.omitted} more symbols are not drawn. Filter to see one.</small>}
      </div>
      <Chart series={series} label={`${measure} by ${series.axisName}`} />
    </section>
  );
}

export function TableView({ table, partitions }: { table: Table; partitions: string[] }) {
  const [query, setQuery] = useState({ partition: partitions.at(-1), sym: "", offset: 0 });
  const parameters = { table: table.name, ...query };
  const page = useLoad(async () => {
    // One more than is shown tells whether there is a next page.
    const rows = await call<Row[]>(withQuery("hdb/v1/rows", { ...parameters, limit: pageSize + 1 }));
    return { rows: rows.slice(0, pageSize), hasMore: rows.length > pageSize, offset: query.offset };
  }, [query]);
  const saving = useAction();
  const csvUrl = withQuery("api/hdb/v1/rows.csv", { ...parameters, limit: pageSize });
  const columns = table.columns.map((column) => ({
    title: column.name,
    hint: column.type,
    isNumeric: isNumeric(column),
    cell: (row: Row) => formatValue(row[column.name]),
  }));

  return (
    <div class="stack">
      <form class="bar" onSubmit={onSubmit((field) => setQuery({ ...query, sym: field("sym"), offset: 0 }))}>
        <h2>{table.name}</h2>
        {partitions.length > 0 && (
          <label class="inline">
            Partition
            <select
              value={query.partition}
              onChange={(event) => setQuery({ ...query, partition: event.currentTarget.value, offset: 0 })}
            >
              {partitions.toReversed().map((partition) => (
                <option>{partition}</option>
              ))}
            </select>
          </label>
        )}
        {table.columns.some(({ name }) => name === "sym") && (
          <>
            <label class="inline">
              Symbol <input name="sym" placeholder="all" size={10} />
            </label>
            <button>Filter</button>
          </>
        )}
      </form>
      <Await loaded={page}>
        {({ rows, hasMore, offset }) =>
          rows.length === 0 ? (
            <Empty title="No rows">Nothing in {table.name} matches.</Empty>
          ) : (
            <div class="stack">
              <TableChart table={table} rows={rows} offset={offset} />
              <section class="card">
                <div class="bar">
                  <span class="grow">
                    Rows {formatCount(offset + 1)} to {formatCount(offset + rows.length)}
                  </span>
                  <button onClick={() => saving.run(() => download(csvUrl, `${table.name}.csv`))}>Save as CSV</button>
                  <button disabled={offset === 0} onClick={() => setQuery({ ...query, offset: offset - pageSize })}>
                    Previous
                  </button>
                  <button disabled={!hasMore} onClick={() => setQuery({ ...query, offset: offset + pageSize })}>
                    Next
                  </button>
                </div>
                <Outcome of={saving} />
                <div class="data">
                  <Grid label="Rows" columns={columns} rows={rows} />
                </div>
              </section>
            </div>
          )
        }
      </Await>
    </div>
  );
}
