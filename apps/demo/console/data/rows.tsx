import { useEffect, useRef } from "preact/hooks";
import { formatCount } from "../format.js";
import { useAction, useLoad } from "../hooks.js";
import { Cell } from "../parts/dialog.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Await, Outcome } from "../parts/states.js";
import { useRoute, type Values } from "../route.js";
import { copyAsCurl, download } from "./download.js";
import { query, type Selection } from "./selection.js";
import { isNumeric, type Row, type Table } from "./table.js";

const PAGE_SIZE = 500;
const MANY_ROWS = 1_000_000;

/** A sort holds every row up to the page, so the far half of a large selection is sorted from its other end. */
async function loadPage(
  selection: Selection,
  { sort, order }: Values,
  offset: number,
  count: number,
  signal: AbortSignal,
) {
  const isReversed = Boolean(sort) && count > MANY_ROWS && offset > count / 2;
  const orderBy = sort && [(order === "desc") !== isReversed ? { desc: sort } : sort];
  if (!isReversed) return query(selection, { orderBy, offset, limit: PAGE_SIZE }, signal);
  const limit = Math.min(PAGE_SIZE, count - offset);
  return (await query(selection, { orderBy, offset: count - offset - limit, limit }, signal)).reverse();
}

/** One page of the selection's `count` rows, and the ways to take all of them away. */
export function Rows({ table, selection, count }: { table: Table; selection: Selection; count: number }) {
  const { values, change } = useRoute();
  const { sort, order } = values;
  const lastOffset = Math.max(0, Math.ceil(count / PAGE_SIZE) - 1) * PAGE_SIZE;
  const offset = Math.min(Math.max(0, Math.trunc(Number(values.offset)) || 0), lastOffset);
  const view = JSON.stringify([selection, sort, order, offset]);
  const page = useLoad(
    async (signal) => ({ view, offset, rows: await loadPage(selection, values, offset, count, signal) }),
    [view, count],
  );
  const holder = useRef<HTMLElement>(null);
  useEffect(() => holder.current!.querySelector(".grid")?.scrollTo({ top: 0 }), [page.value?.view]);
  const saving = useAction();

  const columns = table.columns.map((column): GridColumn<Row> => {
    const { name, type } = column;
    // A click goes from no order to ascending, to descending, and back to none.
    const next = sort !== name ? { sort: name } : order !== "desc" ? { sort: name, order: "desc" } : {};
    return {
      title: name,
      hint: type,
      isNumeric: isNumeric(column),
      order: sort !== name ? undefined : order === "desc" ? "descending" : "ascending",
      onSort: type === "list" ? undefined : () => change({ sort: "", order: "", offset: "", ...next }),
      cell: (row) => <Cell title={name} value={row[name]} />,
    };
  });
  const moves = { First: 0, Previous: offset - PAGE_SIZE, Next: offset + PAGE_SIZE, Last: lastOffset };
  const shown = page.value;

  return (
    <section class="card data" ref={holder}>
      <div class="bar">
        <strong role="status">
          {count === 0 && "No rows"}
          {shown?.rows[0] &&
            `Rows ${formatCount(shown.offset + 1)} to ${formatCount(shown.offset + shown.rows.length)} of ${formatCount(count)}`}
        </strong>
        <div class="bar tight grow">
          {Object.entries(moves).map(([name, target]) => (
            <button
              disabled={target === offset || target <= -PAGE_SIZE || target > lastOffset}
              onClick={() => change({ offset: target > 0 ? String(target) : "" })}
            >
              {name}
            </button>
          ))}
        </div>
        <div class="bar tight" title={`All ${formatCount(count)} rows, in the order in which they are stored`}>
          <button onClick={() => saving.run(() => download(selection, "csv"))}>Save as CSV</button>
          <button onClick={() => saving.run(() => download(selection, "arrow"))}>Save as Arrow</button>
          <button onClick={() => saving.run(() => copyAsCurl(selection))}>Copy as curl</button>
        </div>
      </div>
      <Outcome of={saving} />
      <Await loaded={page}>{({ rows }) => <Grid label="Rows" columns={columns} rows={rows} />}</Await>
    </section>
  );
}
