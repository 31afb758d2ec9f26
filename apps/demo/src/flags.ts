import { resolve } from "node:path";
import { parseArgs } from "node:util";

export const USAGE = `Serves a kdb+ database over HTTP, WebSocket and kdb+ IPC, on one port.

Usage: kc-demo [options]

  --hdb DIR          The database, opened read-only. Default: a sample in the state folder
  --database NAME    Its name in grants. Default: analytics
  --host ADDRESS     Default: 127.0.0.1
  --port NUMBER      0 picks a free one. Default: 8080
  --state DIR        Sample data, grants and keys. Default: .kc-demo
  --libs DIR         Your own libraries, reloaded when you save them
  --no-auth          No access control. Loopback only
  --postgres URL     Share jobs and grants with every instance that has this URL
  --tls-cert FILE    With --tls-key FILE, serve TLS only
  --timeout SECONDS  How long a read of the database may take. Default: 60
  --cache MIB        Memory for decoded blocks. 0 keeps none. Default: 256
  --access-log       Log one line for each call
  --help, --version

Today's rows, with KC_TICKERPLANT_USER and KC_TICKERPLANT_PASSWORD if they are needed:

  --tickerplant HOST:PORT     Follow this tickerplant. Put tcps:// in front for TLS
  --tickerplant-logs DIR      Where its logs are mounted. Default: where it says they are
  --tickerplant-tables A,B    Default: all of them

Logging: -e (DEBUG, with source lines), -logColors, -logJson, -logSyslog, or KDB_LOG_LEVEL.
Sign-in: sample accounts on loopback, or your own provider with AUTH_TYPE=oauth.`;

const TEXT = { type: "string" } as const;
const TOGGLE = { type: "boolean" } as const;

const OPTIONS = {
  hdb: TEXT,
  database: { ...TEXT, default: "analytics" },
  host: { ...TEXT, default: "127.0.0.1" },
  port: { ...TEXT, default: "8080" },
  state: { ...TEXT, default: ".kc-demo" },
  libs: TEXT,
  "no-auth": TOGGLE,
  postgres: TEXT,
  "tls-cert": TEXT,
  "tls-key": TEXT,
  timeout: { ...TEXT, default: "60" },
  cache: TEXT,
  tickerplant: TEXT,
  "tickerplant-logs": TEXT,
  "tickerplant-tables": TEXT,
  "access-log": TOGGLE,
  help: { ...TOGGLE, short: "h" },
  version: TOGGLE,
} as const;

/** @kc/log reads these from the command line itself. */
const LOGGING_FLAG = /^--?(e|logColors|logJson|logSyslog)$/;

export type Flags = ReturnType<typeof parseFlags>;

function parseOptions(args: string[]) {
  try {
    return parseArgs({ args: args.filter((arg) => !LOGGING_FLAG.test(arg)), options: OPTIONS }).values;
  } catch (cause) {
    throw new Error(`${(cause as Error).message.split(/\.\s/)[0]}. See --help.`, { cause });
  }
}

/** The error does not repeat the text, since q's habit is to write a password there. */
function parseAddress(text: string) {
  const [, tls, host, port] = /^:?(tcps:\/\/)?([\w.-]*|\[[\da-f:]+\]):(\d{1,5})$/i.exec(text) ?? [];
  if (port) return { host: host!.replace(/[[\]]/g, "") || "localhost", port: Number(port), tls: tls !== undefined };
  throw new Error("--tickerplant takes HOST:PORT. Credentials go in KC_TICKERPLANT_USER and KC_TICKERPLANT_PASSWORD.");
}

export function parseFlags(args: string[], env: NodeJS.ProcessEnv) {
  const values = parseOptions(args);
  const empty = Object.entries(values).find(([, value]) => value === "");
  if (empty) throw new Error(`--${empty[0]} is empty. Give it a value, or leave it out.`);
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65_535) {
    throw new Error(`--port is ${values.port}. Give a number from 0 to 65535.`);
  }
  const timeout = Math.round(Number(values.timeout) * 1000);
  if (!(timeout >= 1 && timeout <= 86_400_000)) {
    throw new Error(`--timeout is ${values.timeout}. Give a number of seconds from 0.001 to 86400.`);
  }
  if (values.cache && !/^\d{1,7}$/.test(values.cache))
    throw new Error(`--cache is ${values.cache}. Give a whole number of MiB.`);
  const { "tickerplant-logs": logDir, "tickerplant-tables": tables } = values;
  if ((logDir ?? tables) && !values.tickerplant) throw new Error("Give --tickerplant too, or none of its flags.");
  const { "tls-cert": cert, "tls-key": key } = values;
  if (!cert !== !key) throw new Error("--tls-cert and --tls-key go together. Give both, or neither.");

  // `npm start` runs in the repository's root, wherever it was typed. Other scripts pass on a stale INIT_CWD.
  const typedIn = (env.npm_package_name === "kc" && env.npm_lifecycle_event === "start" && env.INIT_CWD) || ".";
  const toPath = (path: string) => resolve(typedIn, path);
  return {
    hdb: values.hdb && toPath(values.hdb.replace(/^:/, "")),
    database: values.database,
    host: values.host,
    port: Number(values.port),
    state: toPath(values.state),
    libs: values.libs && toPath(values.libs),
    noAuth: values["no-auth"] === true,
    postgres: values.postgres,
    tls: cert && key ? { cert: toPath(cert), key: toPath(key) } : undefined,
    timeout,
    cacheBytes: values.cache ? Number(values.cache) * 2 ** 20 : undefined,
    tickerplant: values.tickerplant && {
      ...parseAddress(values.tickerplant),
      user: env.KC_TICKERPLANT_USER,
      password: env.KC_TICKERPLANT_PASSWORD,
      logDir: logDir && toPath(logDir),
      tables: tables?.split(","),
    },
    accessLog: values["access-log"] === true,
    help: values.help === true,
    version: values.version === true,
  };
}
