import { call } from "../api.js";
import { formatTime } from "../format.js";
import { useAction, useLoad } from "../hooks.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Await, Badge, Outcome } from "../parts/states.js";

const REFRESH_MS = 2000;

interface Library {
  lib: string;
  loaded: boolean;
  loadedTime: string | null;
  initExists: boolean;
  inited: boolean;
  forced: boolean;
  files: string[];
  problem: { kind: "failed" | "deleted"; time: string; error: string | null } | null;
}

function stateOf({ loaded, initExists, inited, forced, problem }: Library) {
  const isServing = loaded && (inited || !initExists);
  if (isServing && !problem) return <Badge tone="good">{forced ? "reloaded" : "loaded"}</Badge>;
  const state = problem?.kind ?? "failed";
  return <Badge tone="bad">{isServing ? `${state}: old code is serving` : state}</Badge>;
}

function problemOf({ problem }: Library) {
  if (!problem) return null;
  return (
    <div class="problem">
      {problem.error ?? "Its files were deleted."} <small>{formatTime(problem.time)}</small>
    </div>
  );
}

const problemsFirst = (a: Library, b: Library) => Number(!a.problem) - Number(!b.problem);

export function LibrariesPage() {
  const libraries = useLoad(() => call<Library[]>("admin/v1/libraries"), [], REFRESH_MS);
  const action = useAction();
  async function reload(library: string): Promise<string> {
    await call("admin/v1/libraries/reload", { library }).finally(libraries.reload);
    return `Reloaded ${library}`;
  }
  const columns: GridColumn<Library>[] = [
    { title: "Library", cell: ({ lib }) => <strong>{lib}</strong> },
    { title: "State", cell: stateOf },
    { title: "Loaded", cell: ({ loadedTime }) => formatTime(loadedTime) },
    { title: "Files", cell: ({ files }) => <code>{files.map((file) => file.split(/[\\/]/).at(-1)).join(" ")}</code> },
    { title: "Problem", cell: problemOf },
    {
      title: "Action",
      cell: ({ lib }) => (
        <button disabled={action.isBusy} aria-label={`Reload ${lib}`} onClick={() => action.run(() => reload(lib))}>
          Reload
        </button>
      ),
    },
  ];
  return (
    <Await loaded={libraries}>
      {(rows) => (
        <section class="card admin">
          <Outcome of={action} />
          <Grid label="Libraries" columns={columns} rows={rows.toSorted(problemsFirst)} keyOf={({ lib }) => lib} />
        </section>
      )}
    </Await>
  );
}
