import { setTimeout as sleep } from "node:timers/promises";
import type { Database, FollowOptions, Live, LiveStatus } from "@kc/hdb";
import { log } from "@kc/log";

/** A start waits this long to catch up. A longer log is read while the service already serves its history. */
const MAX_WAIT_MS = 3000;
const STARTING: LiveStatus = { state: "catching up", date: undefined, tables: [], unsaved: [], bytes: 0 };

/** Follows the tickerplant, even one that is down for now, and resolves to a function that says how that stands. */
export async function followFeed(database: Database, options: FollowOptions): Promise<() => LiveStatus> {
  let live: Live | undefined;
  let lastLogged: string | undefined;
  function onError({ message }: Error): void {
    if (message !== lastLogged) log.warn("Trouble with the tickerplant: {}", (lastLogged = message));
  }
  const onEndOfDay = (date: string) => log.info("The tickerplant's day has ended [ Date: {} ]", date);
  const following = database.follow({ ...options, reconnect: { atStart: true }, onError, onGap: onError, onEndOfDay });
  const caughtUp = following.then((started) => (live = started));
  await Promise.race([caughtUp, sleep(MAX_WAIT_MS, null, { ref: false })]);
  // The database no longer knows that today is missing, so the service must not go on.
  caughtUp.catch((error: unknown) => {
    if (options.signal?.aborted) return;
    log.fatal("Cannot follow the tickerplant", error);
    process.exit(1);
  });
  return () => live?.status() ?? STARTING;
}
