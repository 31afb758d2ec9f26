import { useEffect, useMemo, useRef } from "preact/hooks";
import { formatCount } from "../format.js";
import { useLoad } from "../hooks.js";
import { Button } from "../parts/controls.js";
import { Cell } from "../parts/dialog.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Await } from "../parts/states.js";
import { change, readRoute, useRoute } from "../route.js";
import { query, select, type Selection } from "./selection.js";
import { isInstant, isNumeric, type Column, type Row } from "./table.js";
import { inZone } from "./time.js";

const PAGE_SIZE = 500;

/** What a selection came to. A summary is loaded whole, unless `isCut`, and plain rows a page at a time. */
export interface Found {
  selection: Selection;
  count: number;
  groups?: Row[];
  isCut?: boolean;
}

/** A narrow screen leaves out what adds nothing: a day that the row already shows, and trailing zeros. */
function Instant({ text, date }: { text: string; date: unknown }) {
  const [, day, clock, zeros, zone] = /^([\d-]{10}T)(.{8}(?:\.\d{3}(?:\d{3})*?)?)(0*)(Z|[+-].+)$/.exec(text) ?? [];
  if (!day) return <>{text}</>;
  return (
    <>
      <span class={day === `${String(date)}T` ? "spare" : "day"}>{day}</span>
      {clock}
      <span class="spare">{zeros + zone!}</span>
    </>
  );
}

export function toGridColumn(column: Column, { filter, time, summary }: Partial<Selection> = {}): GridColumn<Row> {
  const { name, type } = column;
  const zone = filter?.timeZone;
  const isTime = isInstant(column) || (zone !== undefined && name === time?.clock?.name);
  function cell(row: Row) {
    const value = row[name];
    if (!isTime || typeof value !== "string") return <Cell title={name} value={value} />;
    const date = row[time?.calendar?.name ?? ""];
    const text = zone ? inZone(value, zone, date) : value;
    // A bar starts on a whole second.
    return <Instant text={summary?.every ? text.replace(/\.0+(?!\d)/, "") : text} date={row.date} />;
  }
  return { title: name, hint: type, isNumeric: isNumeric(column), cell };
}

/** A click goes from no order to ascending, to descending, and back to none. */
function sortBy(name: string): void {
  const { sort, order } = readRoute().values;
  select({
    sort: sort === name && order === "desc" ? "" : name,
    order: sort === name && order !== "desc" ? "desc" : "",
  });
}

function Page({ selection, rows }: { selection: Selection; rows: Row[] }) {
  const [key] = selection.request.orderBy ?? [];
  const columns = selection.columns.map((column): GridColumn<Row> => ({
    ...toGridColumn(column, selection),
    order:
      key === column.name
        ? "ascending"
        : typeof key === "object" && key.desc === column.name
          ? "descending"
          : undefined,
    onSort: column.type === "list" ? undefined : () => sortBy(column.name),
  }));
  return <Grid label="Rows" columns={columns} rows={rows} />;
}

export function Rows({ selection, count, groups, isCut }: Found) {
  const asked = useRoute().values.offset;
  const isFollowing = asked === "last" && selection.table.live !== undefined;
  // As a live table grows, its last page stays the last, and stays full.
  const lastOffset = Math.max(0, isFollowing ? count - PAGE_SIZE : (Math.ceil(count / PAGE_SIZE) - 1) * PAGE_SIZE);
  const offset = asked === "last" ? lastOffset : Math.min(Math.max(0, Math.trunc(Number(asked)) || 0), lastOffset);
  const view = JSON.stringify([selection.request, asked]);
  const page = useLoad(
    async (signal) => {
      const limit = Math.min(PAGE_SIZE, count - offset);
      const rows = groups?.slice(offset, offset + limit) ?? (await query(selection.request, { offset, limit }, signal));
      return { view, selection, offset, count, isCut, rows };
    },
    [view, groups?.slice(offset, offset + PAGE_SIZE)],
    { version: count, everyMs: 100 },
  );
  const shown = page.value;
  const grid = useMemo(() => shown && <Page {...shown} />, [shown]);
  const holder = useRef<HTMLElement>(null);
  useEffect(
    () => holder.current!.querySelector(".grid")?.scrollTo({ top: isFollowing ? 1e9 : 0 }),
    [shown?.view, isFollowing && shown?.count],
  );

  const moves = { First: 0, Previous: Math.max(0, offset - PAGE_SIZE), Next: Math.min(lastOffset, offset + PAGE_SIZE) };
  return (
    <section class="card data" ref={holder}>
      <div class="bar">
        <strong class="grow" role="status">
          {shown?.count === 0 && "No rows"}
          {shown?.rows[0] &&
            `Rows ${formatCount(shown.offset + 1)} to ${formatCount(shown.offset + shown.rows.length)} of ` +
              `${shown.isCut ? "over " : ""}${formatCount(shown.count)}`}
        </strong>
        <div class="bar tight">
          {Object.entries(moves).map(([name, target]) => (
            <Button isOff={target === offset} onClick={() => change({ offset: target > 0 ? String(target) : "" })}>
              {name}
            </Button>
          ))}
          <Button
            isOff={Boolean(isCut) || (selection.table.live ? isFollowing : offset === lastOffset)}
            onClick={() => change({ offset: "last" })}
          >
            Last
          </Button>
        </div>
      </div>
      {isCut && <small>Only the first {formatCount(count)} groups can be shown. A saved file has them all.</small>}
      {selection.filter.timeZone && <small> A saved file has these times in UTC.</small>}
      <Await loaded={page}>{() => grid}</Await>
    </section>
  );
}
