import type { InputHTMLAttributes } from "preact";
import { useState } from "preact/hooks";
import { call, fetchJson } from "../api.js";
import { onSubmit, useAction, useLoad } from "../hooks.js";
import { Outcome } from "../parts/states.js";
import type { PageProps } from "../shell.js";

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

/** Tenants and groups are matched exactly, so a name in another case than a known one is probably a slip. */
function doubtAbout(name: string, known: string[]): string | false {
  const alike = known.find((other) => other !== name && other.toLowerCase() === name.toLowerCase());
  return !known.includes(name) && alike !== undefined && `Case matters. Did you mean ${alike}?`;
}

/** A grant may rightly name what is still to come, or another service's database, so these can be overruled. */
function warningsIn(
  draft: Draft,
  { database, user, signIn, grants }: FormProps,
  tables: string[] | undefined,
): Remarks {
  const { tenant, groups, databaseName, table } = draft;
  const accounts = signIn!.choices.flatMap(({ account }) => (account ? { ...account, groups: [account.name] } : []));
  const known = [user, ...accounts, ...grants];
  // A tenant is often the last part of its issuer's URL.
  const tenants = [
    ...known.map((one) => one.tenant),
    ...signIn!.choices.map(({ issuer }) => issuer.split("/").at(-1)!),
  ];
  const knownGroups = known.flatMap((one) => one.groups);
  const spaced = groups.find((group) => /\s/.test(group) && !knownGroups.includes(group));
  const noTable = tables ? `There is no table ${table}.` : "The tables could not be listed to check this name.";
  const isOurs = databaseName === database;
  return {
    tenant:
      doubtAbout(tenant, tenants) ||
      (accounts.length > 0 && !tenants.includes(tenant) && "No account has this tenant."),
    groups: spaced
      ? `This is one group called "${spaced}". Put commas between groups.`
      : groups.map((group) => doubtAbout(group, knownGroups)).find(Boolean),
    databaseName: !isOurs && `This service's database is called ${database}.`,
    table:
      isOurs &&
      table !== undefined &&
      !tables?.includes(table) &&
      (/[\s,]/.test(table) ? "A grant is for one table. Add a grant for each." : noTable),
  };
}

interface FormProps extends PageProps {
  grants: Grant[];
  onAdded: () => void;
}

export function GrantForm(props: FormProps) {
  const { database, onAdded } = props;
  const tables = useLoad(
    async (signal) => (await call<{ name: string }[]>("hdb/v1/tables", undefined, signal)).map(({ name }) => name),
    [],
    { everyMs: 15_000 },
  );
  const [shown, setShown] = useState<{ remarks: Remarks; tone?: "bad" | "warn" }>({ remarks: {} });
  const action = useAction();

  async function add(grant: Draft, isOverruled: boolean): Promise<string | void> {
    const errors = errorsIn(grant);
    if (Object.values(errors).some(Boolean)) return setShown({ remarks: errors, tone: "bad" });
    const warnings = isOverruled ? {} : warningsIn(grant, props, tables.value);
    if (Object.values(warnings).some(Boolean)) return setShown({ remarks: warnings, tone: "warn" });
    try {
      await fetchJson("POST", GRANTS_PATH, [grant]);
    } catch (error) {
      // The server names the field at fault, as in `grants[0].tenant is too long`.
      const [, field, problem] = /\[0\]\.(\w+)(?:\[\d+\])? (.*)/s.exec((error as Error).message) ?? [];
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
        .split(",")
        .map((group) => group.trim())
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
