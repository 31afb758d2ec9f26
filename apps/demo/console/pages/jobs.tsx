import { call, withQuery } from "../api.js";
import { formatTime } from "../format.js";
import { useAction, useLoad } from "../hooks.js";
import { Button } from "../parts/controls.js";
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

const STATES = { running: undefined, paused: "warn", failing: "bad", retired: "warn" } as const;

interface Job {
  job: string;
  func: string;
  schedule: string;
  shared: boolean;
  running: boolean;
  paused: boolean;
  /** Its last run failed. */
  failing: boolean;
  /** It is shared, and no running instance declares it any more. */
  retired: boolean;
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
  const { errorMsg, cause = [], backtrace } = result as { errorMsg: string; cause?: string[]; backtrace?: string };
  return [[errorMsg, ...cause].join(". Caused by: "), backtrace].filter(Boolean).join("\n\n");
}

const keyOf = ({ expectedStartTime, startTime, skipped }: Run) => `${expectedStartTime} ${startTime} ${skipped}`;

const RUN_COLUMNS: GridColumn<Run>[] = [
  { title: "Started", cell: (run) => formatTime(run.startTime) },
  { title: "Outcome", cell: outcomeOf },
  { title: "Took", isNumeric: true, cell: (run) => `${Math.round(run.runTime)} ms` },
  { title: "Result", cell: (run) => <Cell title="Result" value={resultOf(run)} /> },
];

const statesOf = (job: Job) => (Object.keys(STATES) as (keyof typeof STATES)[]).filter((state) => job[state]);

function JobRuns({ onChange, ...details }: Job & { onChange: () => void }) {
  const { job, func, schedule, shared, paused, retired, nextRunTime } = details;
  const url = withQuery("admin/v1/jobs/runs", { job });
  const runs = useLoad((signal) => call<Run[]>(url, undefined, signal), [], { everyMs: REFRESH_MS });
  const action = useAction();
  async function runNow(): Promise<string> {
    const { outcome } = await call<{ outcome: "started" | "requested" | "skipped" }>("admin/v1/jobs/run", { job });
    runs.reload();
    onChange();
    if (outcome === "skipped") throw new Error(`${job} was not started, because ${SKIP_REASONS.overlap}`);
    return outcome === "started" ? `Started ${job}` : `Asked for a run of ${job}. Its outcome will be listed below.`;
  }
  async function toggle(): Promise<void> {
    await call(`admin/v1/jobs/${paused ? "resume" : "pause"}`, { job }).finally(onChange);
  }
  return (
    <section class="card admin">
      <div class="bar">
        <h2>
          {job}{" "}
          {statesOf(details).map((state) => (
            <Badge tone={STATES[state]}>{state}</Badge>
          ))}
        </h2>
        <Button isOff={action.isBusy || retired} onClick={() => action.run(toggle)}>
          {paused ? "Resume" : "Pause"}
        </Button>
        <Button isOff={action.isBusy || retired} onClick={() => action.run(runNow)}>
          Run now
        </Button>
      </div>
      <p class="about">
        Calls <code>{func}</code> on {shared ? "one of the instances" : "this instance"}. Schedule: {schedule}.{" "}
        {retired
          ? "No running instance declares it, so it has stopped."
          : `Next run: ${paused ? "none while paused" : formatTime(nextRunTime)}`}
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
  const jobs = useLoad((signal) => call<Job[]>("admin/v1/jobs", undefined, signal), [], { everyMs: REFRESH_MS });
  return (
    <Await loaded={jobs}>
      {(items) => (
        <Picker
          label="Jobs"
          name="job"
          items={items}
          idOf={({ job }) => job}
          initial="hdb-refresh"
          describe={(job) => [job.job, [job.schedule, ...statesOf(job)].join(" · ")]}
          empty={<Empty title="No jobs" />}
        >
          {(job) => <JobRuns {...job} onChange={jobs.reload} />}
        </Picker>
      )}
    </Await>
  );
}
