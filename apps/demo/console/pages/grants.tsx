import { useState } from "preact/hooks";
import { fetchJson } from "../api.js";
import { useAction, useLoad } from "../hooks.js";
import { Dialog } from "../parts/dialog.js";
import { Grid, type GridColumn } from "../parts/grid.js";
import { Await, Badge, Empty, Outcome } from "../parts/states.js";
import type { PageProps } from "../shell.js";
import { describeGrant, GrantForm, GRANTS_PATH, type Grant } from "./grant-form.js";

function Grants(props: PageProps) {
  const grants = useLoad((signal) => fetchJson<Grant[]>("GET", GRANTS_PATH, undefined, signal));
  const [revoking, setRevoking] = useState<Grant>();
  const action = useAction();
  async function revoke(grant: Grant): Promise<string> {
    await fetchJson("DELETE", `${GRANTS_PATH}/${encodeURIComponent(grant.id)}`).finally(grants.reload);
    return `Grant revoked: ${describeGrant(grant)}`;
  }
  const columns: GridColumn<Grant>[] = [
    { title: "Tenant", cell: ({ tenant }) => <strong>{tenant}</strong> },
    { title: "Groups", cell: ({ groups }) => groups.join(", ") },
    { title: "Database", cell: ({ databaseName }) => databaseName },
    { title: "Table", cell: ({ resource, table }) => (resource === "database" ? <small>every table</small> : table) },
    { title: "Actions", cell: (grant) => grant.actions.map((name) => <Badge>{name}</Badge>) },
    {
      title: "Change",
      cell: (grant) => (
        <button aria-label={`Revoke ${grant.tenant} ${grant.groups.join(" ")}`} onClick={() => setRevoking(grant)}>
          Revoke
        </button>
      ),
    },
  ];
  return (
    <Await loaded={grants}>
      {(rows) => (
        <div class="stack">
          <GrantForm {...props} grants={rows} onAdded={grants.reload} />
          <section class="card admin">
            <Outcome of={action} />
            {rows.length > 0 ? (
              <Grid label="Grants" columns={columns} rows={rows} keyOf={({ id }) => id} />
            ) : (
              <Empty title="No grants">Only system administrators can read the data.</Empty>
            )}
          </section>
          {revoking && (
            <Dialog
              title="Revoke this grant?"
              confirm={{ label: "Revoke", onClick: () => action.run(() => revoke(revoking)) }}
              onClose={() => setRevoking(undefined)}
            >
              <p>{describeGrant(revoking)}</p>
            </Dialog>
          )}
        </div>
      )}
    </Await>
  );
}

export function GrantsPage(props: PageProps) {
  if (props.signIn) return <Grants {...props} />;
  return (
    <Empty title="Access control is off">Everyone may do everything. Start without --no-auth to use grants.</Empty>
  );
}
