import { resolve } from "node:path";
import { parseArgs } from "node:util";

export const usage = `Serves a kdb+ database over HTTP, WebSocket and kdb+ IPC, on one port.

Usage: kc-demo [options]

  --hdb DIR        The database, opened read-only. Default: a sample in the state folder
  --database NAME  Its name in grants. Default: analytics
  --host ADDRESS   Default: 127.0.0.1
  --port NUMBER    0 picks a free one. Default: 8080
  --state DIR      Sample data, grants and keys. Default: .kc-demo
  --libs DIR       Your own libraries, reloaded when you save them
  --no-auth        No access control. Loopback only
  --postgres URL   Share jobs and grants with every instance that has this URL
  --tls-cert FILE  With --tls-key FILE, serve TLS only
  --help, --version

Logging: -e (DEBUG, with source lines), -logColors, -logJson, -logSyslog, or KDB_LOG_LEVEL.
Sign-in: sample accounts on loopback, or your own provider with AUTH_TYPE=oauth.`;

const text = { type: "string" } as const;
const toggle = { type: "boolean" } as const;

const options = {
  hdb: text,
  database: { ...text, default: "analytics" },
  host: { ...text, default: "127.0.0.1" },
  port: { ...text, default: "8080" },
  state: { ...text, default: ".kc-demo" },
  libs: text,
  "no-auth": toggle,
  postgres: text,
  "tls-cert": text,
  "tls-key": text,
  help: { ...toggle, short: "h" },
  version: toggle,
} as const;

/** @kc/log reads these from the command line itself. */
const loggingFlag = /^--?(e|logColors|logJson|logSyslog)$/;

export type Flags = ReturnType<typeof parseFlags>;

function parseOptions(args: string[]) {
  try {
    return parseArgs({ args: args.filter((arg) => !loggingFlag.test(arg)), options }).values;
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
    help: values.help === true,
    version: values.version === true,
  };
}
