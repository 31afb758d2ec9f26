import type { Cron } from "@kc/cron";
import type { ClusterCron } from "@kc/cron/postgres";
import type { Database, LiveStatus } from "@kc/hdb";
import type { HttpClient } from "@kc/http-client";
import type { AccessControl, Principal } from "@kc/oauth/server";
import type { Loader } from "@kc/require";
import type { Server } from "@kc/websrv";

/** What every library's `init` gets as its `context`. */
export interface App {
  /** Where this instance can be reached from this machine. */
  url: string;
  server: Server<Principal>;
  access: AccessControl;
  database: Database;
  /** With --tickerplant, says how the feed of today's rows stands. */
  feed: (() => LiveStatus) | undefined;
  /** The database's name in grants. */
  databaseName: string;
  /** How many milliseconds a read of the database may take. */
  timeout: number;
  /** With --postgres, each run happens on one of the instances. Await its methods. */
  cron: Cron | ClusterCron;
  /** For jobs that every instance must run for itself. Without --postgres it is `cron`. */
  localCron: Cron;
  loader: Loader;
  /** Calls `url`, with the service's own credentials if it has any. */
  client: HttpClient;
  /** Whether `client` may call endpoints that are not public. */
  isClientTrusted: boolean;
  /** How the console signs people in. Null when access control is off. */
  signIn: SignInSettings | null;
}

export interface SignInSettings {
  clientId: string;
  scope: string;
  /** Further authorization parameters, such as Auth0's `audience`. */
  parameters: [name: string, value: string][];
  choices: { issuer: string; account?: { name: string; tenant: string; summary: string } }[];
}
