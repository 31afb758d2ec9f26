import type { InputHTMLAttributes } from "preact";
import { useState } from "preact/hooks";
import { call, fetchJson } from "../api.js";
import { onSubmit, useAction, useLoad } from "../hooks.js";
import { Outcome } from "../parts/states.js";

export const GRANTS_PATH = "api/v2/admin/grants";
const ACTIONS = ["read", "write", "delete"];

export interface Grant {
  id: string;
  resource: string;
  databaseName: string;
  table?: string;
  tenant: string;
  groups: string[];
  actions: string[];
}

type Draft = Omit<Grant, "id">;
/** What to show under each field. */
type Remarks = Partial<Record<keyof Draft, string | false>>;

export function describeGrant({ tenant, groups, actions, databaseName, table }: Draft): string {
  const what = table ? `the table ${table}` : "every table";
  return `${groups.join(" and ")} of ${tenant} may ${actions.join(" and ")} ${what} of ${databaseName}.`;
}

function errorsIn({ tenant, groups, databaseName, actions }: Draft): Remarks {
  return {
    tenant: !tenant && "Name a tenant.",
    groups: groups.length === 0 && "Name at least one group.",
    databaseName: !databaseName && "Name a database.",
    actions: actions.length === 0 && "Tick at least one action.",
  };
}

/** A grant may rightly name a table that is still to come, or another service's database, so these can be overruled. */
function warningsIn({ databaseName, table }: Draft, database: string, tables: string[] | undefined): Remarks {
  if (databaseName !== database) return { databaseName: `This service's database is called ${database}.` };
  if (!table || tables?.includes(table)) return {};
  if (/[\s,]/.test(table)) return { table: "A grant is for one table. Add a grant for each." };
  return { table: tables ? `There is no table ${table}.` : "The tables could not be listed to check this name." };
}

export function GrantForm({ database, onAdded }: { database: string; onAdded: () => void }) {
  const tables = useLoad(async () => (await call<{ name: string }[]>("hdb/v1/tables")).map(({ name }) => name), []);
  const [shown, setShown] = useState<{ remarks: Remarks; tone?: "bad" | "warn" }>({ remarks: {} });
  const action = useAction();

  async function add(grant: Draft, isOverruled: boolean): Promise<string | void> {
    const errors = errorsIn(grant);
    if (Object.values(errors).some(Boolean)) return setShown({ remarks: errors, tone: "bad" });
    const warnings = isOverruled ? {} : warningsIn(grant, database, tables.value);
    if (Object.keys(warnings).length > 0) return setShown({ remarks: warnings, tone: "warn" });
    try {
      await fetchJson("POST", GRANTS_PATH, [grant]);
    } catch (error) {
      // The server names the field at fault, as in `grants[0].tenant is too long`.
      const [, field, problem] = /\[0\]\.(\w+)\S* (.*)/s.exec((error as Error).message) ?? [];
      if (!field) throw error;
      return setShown({ remarks: { [field]: `This ${problem}` }, tone: "bad" });
    }
    setShown({ remarks: {} });
    onAdded();
    return `Grant added: ${describeGrant(grant)}`;
  }
  const submit = onSubmit((field, data) => {
    const grant = {
      resource: field("table") ? "table" : "database",
      databaseName: field("databaseName"),
      table: field("table") || undefined,
      tenant: field("tenant"),
      groups: field("groups")
        .split(/\s*,\s*/)
        .filter(Boolean),
      actions: data.getAll("actions") as string[],
    };
    action.run(() => add(grant, data.has("anyway")));
  });

  const remark = (name: keyof Draft) =>
    shown.remarks[name] && (
      <p id={`${name}-remark`} class={shown.tone} role="alert">
        {shown.remarks[name]}
      </p>
    );
  const field = (label: string, name: keyof Draft, attributes?: InputHTMLAttributes) => (
    <div class="field">
      <label>
        {label} <input name={name} aria-describedby={`${name}-remark`} autocomplete="off" {...attributes} />
      </label>
      {remark(name)}
    </div>
  );
  return (
    <form class="card stack" onSubmit={submit} onInput={() => shown.tone === "warn" && setShown({ remarks: {} })}>
      <h2>New grant</h2>
      <div class="fields top">
        {field("Tenant", "tenant")}
        {field("Groups", "groups", { placeholder: "comma-separated" })}
        {field("Database", "databaseName", { defaultValue: database })}
        {field("Table", "table", { placeholder: "every table", list: "tables" })}
        <datalist id="tables">
          {tables.value?.map((name) => (
            <option value={name} />
          ))}
        </datalist>
        <fieldset>
          <legend>Actions</legend>
          {ACTIONS.map((name) => (
            <label class="inline">
              <input type="checkbox" name="actions" value={name} defaultChecked={name === "read"} /> {name}
            </label>
          ))}
          {remark("actions")}
        </fieldset>
      </div>
      <div class="bar">
        <button class="primary">Add grant</button>
        {shown.tone === "warn" && <button name="anyway">Add it anyway</button>}
      </div>
      <Outcome of={action} />
    </form>
  );
}
