import { call } from "../api.js";
import { formatTime } from "../format.js";
import { useAction, useLoad } from "../hooks.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Await, Badge, Outcome } from "../parts/states.js";

interface Library {
  lib: string;
  loaded: boolean;
  loadedTime: string | null;
  initExists: boolean;
  inited: boolean;
  forced: boolean;
  files: string[];
}

function stateOf({ loaded, initExists, inited, forced }: Library) {
  if (!loaded || (initExists && !inited)) return <Badge tone="bad">failed</Badge>;
  return <Badge tone="good">{forced ? "reloaded" : "loaded"}</Badge>;
}

export function LibrariesPage() {
  const libraries = useLoad(() => call<Library[]>("admin/v1/libraries"), []);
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
    {
      title: "Action",
      cell: ({ lib }) => (
        <button aria-label={`Reload ${lib}`} onClick={() => action.run(() => reload(lib))}>
          Reload
        </button>
      ),
    },
  ];
  return (
    <Await loaded={libraries}>
      {(rows) => (
        <section class="card">
          <Outcome of={action} />
          <Grid label="Libraries" columns={columns} rows={rows} />
        </section>
      )}
    </Await>
  );
}
