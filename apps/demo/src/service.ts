import { createCron } from "@kc/cron";
import { loadDir, type Database } from "@kc/hdb";
import { createClient } from "@kc/http-client";
import { log } from "@kc/log";
import { createCredentials } from "@kc/oauth";
import { reservePort, urlOf } from "./address.js";
import { followFeed } from "./feed.js";
import type { Flags } from "./flags.js";
import { loadLibraries } from "./libraries.js";
import { ensureSampleDatabase } from "./sample-database.js";
import { chooseIdentity } from "./sign-in/choose.js";
import { openAccessControl } from "./sign-in/grants.js";
import type { Identity } from "./sign-in/types.js";
import { loadTls } from "./tls.js";
import { createWeb } from "./web.js";

/** Imported here, so that a start without PostgreSQL does not load its driver. */
async function shareJobs(connectionString: string) {
  const { createClusterCron } = await import("@kc/cron/postgres");
  return createClusterCron({ connectionString, mode: "tickless" });
}

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

function exampleCommand(url: string, flags: Flags, { curlOptions }: Identity, { tables }: Database): string {
  const curl = flags.tls ? `curl -s --cacert ${quoted(flags.tls.cert)}` : "curl -s";
  const table = tables.findLast(({ kind }) => kind === "partitioned") ?? tables[0];
  if (!curlOptions || !table) return `${curl} ${quoted(`${url}/health/ready`)}`;
  const rowsUrl = `${url}/api/hdb/vlatest/rows?table=${encodeURIComponent(table.name)}&limit=5`;
  return `${curl} ${quoted(rowsUrl)} ${curlOptions(curl)}`.trim();
}

/** Wires the packages together. Everything that the service does is in the libraries. */
export async function startService(flags: Flags, env: NodeJS.ProcessEnv) {
  const createIdentity = chooseIdentity(flags, env);
  const tls = flags.tls && (await loadTls(flags.tls));
  const { port, release } = await reservePort(flags.host, flags.port);
  const url = urlOf(flags.host, port, tls?.certificate);
  const [database, identity] = await Promise.all([
    loadDir(flags.hdb ?? (await ensureSampleDatabase(flags.state)), { cacheBytes: flags.cacheBytes }),
    createIdentity({ url, tls: tls?.client, flags, env }),
  ]);

  log.setLogger({ process: "kc-demo" });

  const closing = new AbortController();
  const feed = flags.tickerplant
    ? await followFeed(database, { ...flags.tickerplant, signal: closing.signal })
    : undefined;
  const shared = flags.postgres ? await shareJobs(flags.postgres) : undefined;
  const localCron = createCron({ mode: "tickless" });
  const cron = shared ?? localCron;
  const access = await openAccessControl(identity, flags);
  const allowedHosts = [new URL(url).hostname, ...(env.KC_ALLOWED_HOSTS?.match(/[^\s,]+/g) ?? [])];
  const health = {
    ready: () => access.isReady() && database.unavailable.length === 0 && (!feed || feed().state === "live"),
  };
  const server = createWeb(access, identity, { tls: tls?.server, allowedHosts, health, accessLog: flags.accessLog });

  // The user's provider is reached as any outside host is. The sample one is this process.
  const credentials = createCredentials(identity.mounts && { tls: tls?.client, proxy: false });
  identity.registerProbe?.(credentials);
  const client = createClient({ auth: credentials, tls: tls?.client, proxy: false });

  localCron.disable();
  const isClientTrusted = identity.registerProbe !== undefined;
  const services = { url, server, access, database, feed, cron, localCron, client, isClientTrusted };
  const loader = await loadLibraries(
    { ...services, databaseName: flags.database, timeout: flags.timeout, signIn: identity.signIn },
    flags.libs,
  );

  await release();
  await server.listen({ host: flags.host, port });
  localCron.enable();
  await cron.start();

  return {
    url,
    example: exampleCommand(url, flags, identity, database),
    /** Work in flight finishes before what it uses is closed. */
    async close(): Promise<void> {
      localCron.disable();
      // This waits for PostgreSQL, which may be frozen. Closing the scheduler, below, has a time limit.
      shared?.disable().catch((error: unknown) => log.debug("Could not stop taking jobs", error));
      await server.close();
      await Promise.all([localCron.close(), shared?.close()]);
      await loader.close();
      closing.abort();
      await Promise.all([access.close(), client.close(), credentials.close(), database.close()]);
    },
  };
}
