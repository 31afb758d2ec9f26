import { PostgresPool } from "@kc/internal";
import { missingPeer } from "../../shared/peers.js";

/** Milliseconds for an ordinary statement, and for a statement that may carry every grant. */
export const QUICK_MS = 5000;
export const BULK_MS = 60_000;

const BEGIN = `
  begin isolation level read committed;
  set local lock_timeout = ${BULK_MS / 4};
  set local idle_in_transaction_session_timeout = ${BULK_MS / 6};
  select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off'`;

export async function connect(connectionString: string): Promise<PostgresPool> {
  const { default: pg } = await import("pg").catch(missingPeer("pg", "@kc/oauth/postgres"));
  // One connection follows changes while the other writes.
  const limits = { connections: 2, statementTimeout: QUICK_MS };
  return new PostgresPool(pg, { connectionString, applicationName: "@kc/oauth", begin: BEGIN, ...limits });
}

/** Waits for the database's answer, but no longer than this. The work itself is not stopped. */
export function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer came within ${milliseconds} ms`)), milliseconds);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
