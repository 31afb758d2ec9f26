import { ApiError, call } from "../api.js";
import { formatTime } from "../format.js";
import { useAction, useLoad } from "../hooks.js";
import { Button } from "../parts/controls.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Await, Badge, Outcome } from "../parts/states.js";

interface Library {
  lib: string;
  state: "loading" | "ready" | "uninitialised" | "failed" | "deleted";
  loaded: boolean;
  loadedTime: string | null;
  initExists: boolean;
  inited: boolean;
  forced: boolean;
  files: string[];
  problem: { time: string; error: string | null } | null;
}

function stateOf({ state, loaded, initExists, inited, forced }: Library) {
  if (state === "ready") return <Badge tone="good">{forced ? "reloaded" : "loaded"}</Badge>;
  if (state === "loading" || state === "uninitialised") return <Badge tone="warn">{state}</Badge>;
  const isServing = loaded && (inited || !initExists);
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
  const libraries = useLoad((signal) => call<Library[]>("admin/v1/libraries", undefined, signal), [], {
    everyMs: 1000,
  });
  const action = useAction();
  // A reload's outcome is in the library's row, which stays true when the library is next saved.
  async function ask(verb: string, library: string): Promise<void> {
    try {
      await call(`admin/v1/libraries/${verb.toLowerCase()}`, { library }).finally(libraries.reload);
    } catch (error) {
      if (!(verb === "Reload" && error instanceof ApiError && error.status === 422)) throw error;
    }
  }
  function actionOf({ lib, state }: Library) {
    const verb = state === "deleted" ? "Unload" : "Reload";
    return (
      <Button isOff={state === "loading"} label={`${verb} ${lib}`} onClick={() => action.run(() => ask(verb, lib))}>
        {verb}
      </Button>
    );
  }
  const columns: GridColumn<Library>[] = [
    { title: "Library", cell: ({ lib }) => <strong>{lib}</strong> },
    { title: "State", cell: stateOf },
    { title: "Loaded", cell: ({ loadedTime }) => formatTime(loadedTime) },
    { title: "Files", cell: ({ files }) => <code>{files.map((file) => file.split(/[\\/]/).at(-1)).join(" ")}</code> },
    { title: "Problem", cell: problemOf },
    { title: "Action", cell: actionOf },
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
