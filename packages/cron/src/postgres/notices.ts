// Notices only make things sooner: an instance that misses one finds the same thing at its next look.
import { once } from "node:events";
import { Loop, type OutageLog } from "./background.js";
import type { Database, Sql } from "./database.js";

export type Notice = "queued" | "planned" | "cancelled";

export async function announce(sql: Sql, notice: Notice): Promise<void> {
  await sql.rows(`notify ${sql.schema}, '${notice}'`);
}

/** Returns a function that stops listening. */
export function listen(database: Database, outages: OutageLog, hear: (notice: Notice) => void): () => Promise<void> {
  const stopping = new AbortController();
  const loop = new Loop(outages, () =>
    database.session(async (sql, client) => {
      client.on("notification", ({ payload }) => hear(payload as Notice));
      await sql.rows(`listen ${sql.schema}`);
      hear("planned");
      await once(client, "end", { signal: stopping.signal }).catch(() => {});
      return 100;
    }),
  );
  return () => {
    stopping.abort();
    return loop.stop();
  };
}
