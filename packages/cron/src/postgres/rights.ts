import { CronError } from "../errors.js";
import type { Sql } from "./database.js";

/**
 * The error for `start`, if this role could take no work. graphile-worker turns row-level security on with no policy,
 * so a role that has every grant but is not the owner would see an empty queue, and no error.
 */
export async function findLackOfRights(sql: Sql): Promise<CronError | undefined> {
  const tables = await sql.rows<{ name: string; role: string; owner: string; isHidden: boolean }>(
    `select * from (
       select oid::regclass::text as name, quote_ident(current_user) as role, relowner::regrole::text as owner,
         row_security_active(oid) and not exists (select from pg_policy where polrelid = pg_class.oid) as "isHidden",
         (select bool_and(has_table_privilege(oid, needed))
          from unnest(array['select', 'insert', 'update', 'delete']) as needed) as granted
       from pg_class where relkind = 'r' and relnamespace in ($1::regnamespace, $2::regnamespace)
         and relname not in ('schema_version', 'migrations', '_private_known_crontabs')
     ) as tables where "isHidden" or not granted order by name`,
    [sql.schema, sql.queueSchema],
  );
  if (tables.length === 0) return undefined;
  const { role, owner } = tables[0]!;
  const reason = tables.some(({ isHidden }) => isHidden)
    ? "row-level security hides the rows of"
    : "it lacks rights on";
  return new CronError(
    "DatabaseException",
    `The role ${role} cannot run jobs, because ${reason} ${tables.map(({ name }) => name).join(", ")}. ` +
      `Connect as their owner, ${owner}, or make the role a member of it: GRANT ${owner} TO ${role}.`,
  );
}
