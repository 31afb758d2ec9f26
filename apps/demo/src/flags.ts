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
  --access-log       Log one line for each call
  --help, --version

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
    accessLog: values["access-log"] === true,
    help: values.help === true,
    version: values.version === true,
  };
}
