import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { call } from "../api.js";
import { toGridColumn } from "../data/rows.js";
import type { Column, Row, Table } from "../data/table.js";
import { formatCount } from "../format.js";
import { onSubmit, useAction, useLoad } from "../hooks.js";
import { Button } from "../parts/controls.js";
import { Grid } from "../parts/grid.js";
import { Save } from "../parts/save.js";
import { Await, Empty, Waiting } from "../parts/states.js";
import { change, useRoute } from "../route.js";

const TYPING_PAUSE_MS = 400;
const EXAMPLES = {
  Spread: `select sym, avg(ask - bid) as spread
from quote where date = '2026-12-18'
group by sym order by sym`,
  Slippage: `select t.sym, t.side, avg(t.price - (q.bid + q.ask) / 2) as slippage
from trade t asof join quote q on t.sym = q.sym and t.date = q.date and t.time >= q.time
where t.date = '2026-12-18' and q.date = '2026-12-18'
group by all order by all`,
  "Volume by sector": `select sector, sum(size) as volume
from trade join instrument using (sym)
group by sector order by volume desc`,
  "Daily returns": `select date, sym, close / lag(close) over (partition by sym order by date) - 1 as change
from (select date, sym, arg_max(price, time) as close from trade group by all)
order by sym, date`,
};

interface Result {
  sql: string;
  columns: Column[];
  rows: Row[];
  hasMore: boolean;
}

/** Where the server's message says that the statement is wrong. Its columns count characters, from 1. */
function placeIn(sql: string, message: string) {
  const [, line, column] = /line (\d+), column (\d+)/.exec(message)?.map(Number) ?? [];
  const lines = sql.split("\n");
  const text = lines[line! - 1];
  if (text === undefined) return undefined;
  const before = [...text].slice(0, column! - 1).join("");
  const [word = ""] = /^(?:\w+|.)/u.exec(text.slice(before.length)) ?? [];
  const start = [...lines.slice(0, line! - 1), before].join("\n").length;
  return { start, before, word, after: text.slice(before.length + word.length) };
}

function Tables({ onPick }: { onPick: (name: string) => void }) {
  const tables = useLoad((signal) => call<Table[]>("hdb/v1/tables", undefined, signal), [], { everyMs: 15_000 });
  const pick = (name: string) => onPick(/^[a-z_]\w*$/i.test(name) ? name : `"${name.replaceAll('"', '""')}"`);
  return (
    <section class="card picker schema" aria-label="Tables">
      <h2>Tables</h2>
      <Await loaded={tables}>
        {(items) =>
          items.map(({ name, columns }) => (
            <details key={name} open={items.length <= 3}>
              <summary>{name}</summary>
              {columns.map((column) => (
                <button title="Put this name in the statement" onClick={() => pick(column.name)}>
                  {column.name} <small>{column.type}</small>
                </button>
              ))}
            </details>
          ))
        }
      </Await>
    </section>
  );
}

function ResultGrid({ result, isEdited }: { result: Result; isEdited: boolean }) {
  const { sql, columns, rows, hasMore } = result;
  const grid = useMemo(
    () => <Grid label="Rows" columns={columns.map((column) => toGridColumn(column))} rows={rows} />,
    [result],
  );
  const count = `${formatCount(rows.length)} ${rows.length === 1 ? "row" : "rows"}`;
  return (
    <section class="card data" aria-label="Result">
      <div class="bar">
        <strong class="grow" role="status">
          {hasMore ? `The first ${count}. A saved file has them all.` : count}
        </strong>
        <Save endpoint="sql" getRequest={() => ({ sql })} />
      </div>
      {isEdited && <small>These rows, and a saved file, are those of the statement as it was last run.</small>}
      {grid}
    </section>
  );
}

function Editor({ linked }: { linked: string }) {
  const [sql, setSql] = useState(linked);
  const [ran, setRan] = useState("");
  const [result, setResult] = useState<Result>();
  const editor = useRef<HTMLTextAreaElement>(null);
  const action = useAction();
  useEffect(() => {
    const timer = setTimeout(() => change({ sql }, true), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [sql]);

  function run(): void {
    change({ sql }, true);
    setRan(sql);
    setResult(undefined);
    action.run(async (signal) => setResult({ ...(await call<Result>("console/v1/preview", { sql }, signal)), sql }));
  }
  function cancel(): void {
    action.run(() => Promise.resolve("The statement was cancelled."));
  }
  /** Back returns to what was typed. */
  function showExample(example: string): void {
    change({ sql }, true);
    change({ sql: example });
    setSql(example);
  }
  function insert(name: string): void {
    const box = editor.current!;
    box.setRangeText(name, box.selectionStart, box.selectionEnd, "end");
    box.focus();
    setSql(box.value);
  }
  const { outcome } = action;
  const place = outcome?.isError ? placeIn(ran, outcome.message) : undefined;
  useLayoutEffect(() => {
    if (!place || sql !== ran) return;
    editor.current!.focus();
    editor.current!.setSelectionRange(place.start, place.start + place.word.length);
  }, [outcome]);

  return (
    <div class="split reversed">
      <div class="stack">
        <form class="card stack" onSubmit={onSubmit(run)}>
          <textarea
            ref={editor}
            aria-label="Statement"
            placeholder="select * from trade limit 10"
            rows={8}
            spellcheck={false}
            autocapitalize="off"
            required
            value={sql}
            onInput={(event) => setSql(event.currentTarget.value)}
            onKeyDown={({ key, ctrlKey, metaKey, currentTarget }) =>
              key === "Enter" && (ctrlKey || metaKey) && currentTarget.form!.requestSubmit()
            }
          />
          <div class="bar">
            <button class="primary" title="Ctrl+Enter">
              Run
            </button>
            <Button isOff={!action.isBusy} onClick={cancel}>
              Cancel
            </Button>
            <span class="about grow numeric">Examples:</span>
            {Object.entries(EXAMPLES).map(([name, example]) => (
              <button type="button" class="chip" onClick={() => showExample(example)}>
                {name}
              </button>
            ))}
          </div>
          {outcome && (
            <div class={outcome.isError ? "note bad" : "note good"} role="alert">
              <span class="problem">{outcome.message}</span>
              {place && (
                <pre>
                  {place.before}
                  <mark>{place.word || " "}</mark>
                  {place.after}
                </pre>
              )}
            </div>
          )}
        </form>
        {action.isBusy && <Waiting>Running…</Waiting>}
        {result && <ResultGrid result={result} isEdited={sql !== result.sql} />}
      </div>
      <Tables onPick={insert} />
    </div>
  );
}

/** A link only fills the editor, since whoever wrote it may not be an administrator. */
export function SqlPage({ user }: { user: { isSystemAdmin: boolean } }) {
  const { values, visit } = useRoute();
  if (!user.isSystemAdmin) return <Empty title="Access denied">SQL is code, so only administrators may run it.</Empty>;
  return <Editor key={visit} linked={values.sql ?? ""} />;
}
