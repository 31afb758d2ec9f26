import { fetchJson } from "../api.js";
import { onSubmit, useAction, useLoad } from "../hooks.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Await, Badge, Empty, Outcome } from "../parts/states.js";

const route = "api/v2/admin/grants";
const actions = ["read", "write", "delete"];

interface Grant {
  id: string;
  resource: string;
  databaseName: string;
  table?: string;
  tenant: string;
  groups: string[];
  actions: string[];
}

function GrantForm({ database, onAdd }: { database: string; onAdd: (grant: Omit<Grant, "id">) => void }) {
  const submit = onSubmit((field, data) =>
    onAdd({
      resource: field("table") ? "table" : "database",
      databaseName: field("database"),
      table: field("table") || undefined,
      tenant: field("tenant"),
      groups: field("groups")
        .split(/\s*,\s*/)
        .filter(Boolean),
      actions: data.getAll("actions") as string[],
    }),
  );
  return (
    <form class="card" onSubmit={submit}>
      <h2>New grant</h2>
      <div class="fields">
        <label>
          Tenant <input name="tenant" required />
        </label>
        <label>
          Groups <input name="groups" placeholder="comma-separated" required />
        </label>
        <label>
          Database <input name="database" defaultValue={database} required />
        </label>
        <label>
          Table <input name="table" placeholder="every table" />
        </label>
        <fieldset>
          <legend>Actions</legend>
          {actions.map((action) => (
            <label class="inline">
              <input type="checkbox" name="actions" value={action} defaultChecked={action === "read"} /> {action}
            </label>
          ))}
        </fieldset>
        <button class="primary">Add grant</button>
      </div>
    </form>
  );
}

function Grants({ database }: { database: string }) {
  const grants = useLoad(() => fetchJson<Grant[]>("GET", route), []);
  const action = useAction();
  const change = (message: string, method: string, path: string, body?: unknown) =>
    action.run(async () => {
      await fetchJson(method, path, body);
      grants.reload();
      return message;
    });
  const columns: GridColumn<Grant>[] = [
    { title: "Tenant", cell: ({ tenant }) => <strong>{tenant}</strong> },
    { title: "Groups", cell: ({ groups }) => groups.join(", ") },
    { title: "Database", cell: ({ databaseName }) => databaseName },
    { title: "Table", cell: ({ resource, table }) => (resource === "database" ? <small>every table</small> : table) },
    { title: "Actions", cell: (grant) => grant.actions.map((name) => <Badge>{name}</Badge>) },
    {
      title: "Change",
      cell: ({ id, tenant, groups }) => (
        <button
          aria-label={`Revoke ${tenant} ${groups.join(" ")}`}
          onClick={() => change("Grant revoked", "DELETE", `${route}/${encodeURIComponent(id)}`)}
        >
          Revoke
        </button>
      ),
    },
  ];
  return (
    <Await loaded={grants}>
      {(rows) => (
        <div class="stack">
          <GrantForm database={database} onAdd={(grant) => change("Grant added", "POST", route, [grant])} />
          <section class="card">
            <Outcome of={action} />
            {rows.length > 0 ? (
              <Grid label="Grants" columns={columns} rows={rows} />
            ) : (
              <Empty title="No grants">Only system administrators can read the data.</Empty>
            )}
          </section>
        </div>
      )}
    </Await>
  );
}

export function GrantsPage({ database, isGuarded }: { database: string; isGuarded: boolean }) {
  if (isGuarded) return <Grants database={database} />;
  return (
    <Empty title="Access control is off">Everyone may do everything. Start without --no-auth to use grants.</Empty>
  );
}
