import { call, withQuery } from "../api.js";
import { formatTime } from "../format.js";
import { useAction, useLoad } from "../hooks.js";
import { Cell } from "../parts/dialog.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Picker } from "../parts/picker.js";
import { Await, Badge, Empty, Outcome } from "../parts/states.js";

const REFRESH_MS = 1000;
const SKIP_REASONS: Record<string, string> = {
  overlap: "the last run was still going",
  missed: "its time had passed",
  except: "the date is excluded",
  cancelled: "the job was cancelled",
};

interface Job {
  job: string;
  func: string;
  schedule: string;
  shared: boolean;
  running: boolean;
  paused: boolean;
  nextRunTime: string | null;
}

interface Run {
  expectedStartTime: string;
  startTime: string;
  runTime: number;
  success: boolean;
  skipped: string | null;
  result: unknown;
}

function outcomeOf({ success, skipped, result }: Run) {
  if (skipped) return <Badge tone="warn">skipped</Badge>;
  if (!success) return <Badge tone="bad">failed</Badge>;
  // A check runs to its end whatever it finds, and says in `ok` whether all was well.
  const hasProblems = (result as { ok?: unknown } | null | undefined)?.ok === false;
  return hasProblems ? <Badge tone="bad">found problems</Badge> : <Badge tone="good">succeeded</Badge>;
}

function resultOf({ success, skipped, result }: Run): unknown {
  if (skipped) return `Not run, because ${SKIP_REASONS[skipped] ?? skipped}`;
  if (success) return result;
  const { errorMsg, backtrace } = result as { errorMsg: string; backtrace?: string };
  return backtrace ? `${errorMsg}\n\n${backtrace}` : errorMsg;
}

const keyOf = ({ expectedStartTime, startTime, skipped }: Run) => `${expectedStartTime} ${startTime} ${skipped}`;

const RUN_COLUMNS: GridColumn<Run>[] = [
  { title: "Started", cell: (run) => formatTime(run.startTime) },
  { title: "Outcome", cell: outcomeOf },
  { title: "Took", isNumeric: true, cell: (run) => `${Math.round(run.runTime)} ms` },
  { title: "Result", cell: (run) => <Cell title="Result" value={resultOf(run)} /> },
];

function JobRuns({ job, func, shared, running, paused, nextRunTime, onChange }: Job & { onChange: () => void }) {
  const runs = useLoad(() => call<Run[]>(withQuery("admin/v1/jobs/runs", { job })), [running], REFRESH_MS);
  const action = useAction();
  async function runNow(): Promise<string> {
    const { outcome } = await call<{ outcome: "started" | "requested" | "skipped" }>("admin/v1/jobs/run", { job });
    runs.reload();
    onChange();
    if (outcome === "skipped") throw new Error(`${job} was not started, because ${SKIP_REASONS.overlap}`);
    return outcome === "started" ? `Started ${job}` : `Asked for a run of ${job}. Its outcome will be listed below.`;
  }
  return (
    <section class="card admin">
      <div class="bar">
        <h2>
          {job} {running && <Badge>running</Badge>} {paused && <Badge tone="warn">paused</Badge>}
        </h2>
        <button disabled={action.isBusy} onClick={() => action.run(runNow)}>
          Run now
        </button>
      </div>
      <p class="about">
        Calls <code>{func}</code> on {shared ? "one of the instances" : "this instance"}. Next run:{" "}
        {formatTime(nextRunTime)}
      </p>
      <Outcome of={action} />
      <Await loaded={runs}>
        {(rows) =>
          rows.length > 0 ? (
            <Grid label="Runs" columns={RUN_COLUMNS} rows={rows} keyOf={keyOf} />
          ) : (
            <Empty title="No finished runs yet" />
          )
        }
      </Await>
    </section>
  );
}

export function JobsPage() {
  const jobs = useLoad(() => call<Job[]>("admin/v1/jobs"), [], REFRESH_MS);
  return (
    <Await loaded={jobs}>
      {(items) => (
        <Picker
          label="Jobs"
          name="job"
          items={items}
          idOf={({ job }) => job}
          initial="hdb-refresh"
          describe={({ job, schedule, running }) => [job, running ? `${schedule} · running` : schedule]}
          empty={<Empty title="No jobs" />}
        >
          {(job) => <JobRuns {...job} onChange={jobs.reload} />}
        </Picker>
      )}
    </Await>
  );
}
