import { call, withQuery } from "../api.js";
import { formatCount, formatTime } from "../format.js";
import { useLoad } from "../hooks.js";
import type { Table } from "./table.js";

const REFRESH_MS = 15_000;

interface Report {
  checkedAt: string;
  problemCount: number;
  problems: { message: string }[];
}

/** What the last integrity check found wrong with the table, which its rows alone may not show. */
export function Problems({ table }: { table: Table }) {
  const url = withQuery("hdb/v1/check", { table: table.name });
  const { value: report, error } = useLoad((signal) => call<Report>(url, undefined, signal), [], {
    everyMs: REFRESH_MS,
  });
  if (error) return <p class="note warn">The integrity check's result is not available: {error.message}</p>;
  if (!report?.problemCount) return null;
  const { checkedAt, problemCount, problems } = report;
  return (
    <details class="note warn" open={problemCount <= 5}>
      <summary>
        The integrity check of {formatTime(checkedAt)} found {formatCount(problemCount)}{" "}
        {problemCount === 1 ? "problem" : "problems"} with {table.name}.
      </summary>
      <ul>
        {problems.map(({ message }) => (
          <li>{message}</li>
        ))}
        {problemCount > problems.length && <li>{formatCount(problemCount - problems.length)} more are not listed.</li>}
      </ul>
    </details>
  );
}
