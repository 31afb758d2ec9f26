import { call, withQuery } from "../api.js";
import { formatTime, formatValue } from "../format.js";
import { useAction, useLoad } from "../hooks.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Picker } from "../parts/picker.js";
import { Await, Badge, Empty, Outcome } from "../parts/states.js";

const refreshMs = 2000;

interface Job {
  job: string;
  func: string;
  schedule: string;
  shared: boolean;
  nextRunTime: string | null;
}

interface Run {
  startTime: string;
  runTime: number;
  success: boolean;
  skipped: string | null;
  result: unknown;
}

function outcomeOf({ success, skipped }: Run) {
  if (skipped) return <Badge>skipped: {skipped}</Badge>;
  return success ? <Badge tone="good">succeeded</Badge> : <Badge tone="bad">failed</Badge>;
}

const runColumns: GridColumn<Run>[] = [
  { title: "Started", cell: (run) => formatTime(run.startTime) },
  { title: "Outcome", cell: outcomeOf },
  { title: "Took", isNumeric: true, cell: (run) => `${Math.round(run.runTime)} ms` },
  { title: "Result", cell: (run) => <code>{formatValue(run.result).slice(0, 300)}</code> },
];

function JobRuns({ job, func, shared, nextRunTime }: Job) {
  const runs = useLoad(() => call<Run[]>(withQuery("admin/v1/jobs/runs", { job })), [], refreshMs);
  const action = useAction();
  async function runNow(): Promise<string> {
    await call("admin/v1/jobs/run", { job });
    runs.reload();
    return `Started ${job}`;
  }
  return (
    <section class="card">
      <div class="bar">
        <h2>{job}</h2>
        <button onClick={() => action.run(runNow)}>Run now</button>
      </div>
      <p class="about">
        Calls <code>{func}</code> on {shared ? "one of the instances" : "this instance"}. Next run:{" "}
        {formatTime(nextRunTime)}
      </p>
      <Outcome of={action} />
      <Await loaded={runs}>
        {(rows) =>
          rows.length > 0 ? <Grid label="Runs" columns={runColumns} rows={rows} /> : <Empty title="No runs yet" />
        }
      </Await>
    </section>
  );
}

export function JobsPage() {
  const jobs = useLoad(() => call<Job[]>("admin/v1/jobs"), [], refreshMs);
  return (
    <Await loaded={jobs}>
      {(items) => (
        <Picker
          label="Jobs"
          items={items}
          idOf={({ job }) => job}
          initial="hdb-refresh"
          describe={({ job, schedule }) => [job, schedule]}
          empty={<Empty title="No jobs" />}
        >
          {(job) => <JobRuns {...job} />}
        </Picker>
      )}
    </Await>
  );
}
