import { execFile, execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { freePort } from "./ports.js";

const run = promisify(execFile);
const isRoot = process.getuid?.() === 0;

export interface Postgres {
  /** Creates an empty database and returns its connection string. */
  createDatabase(): Promise<string>;
  /** `immediate` is a crash: no checkpoint, and recovery at the next start. */
  stop(mode?: "fast" | "immediate"): Promise<void>;
  start(): Promise<void>;
  /** Pauses every process of the server, so that connections stay open and nothing is answered. */
  freeze(): void;
  thaw(): void;
  /** Stops the server and removes its folder. */
  close(): Promise<void>;
}

/** Debian keeps the server's programs off the PATH. */
export function debianPostgresFolders(): string[] {
  const base = "/usr/lib/postgresql";
  return existsSync(base) ? readdirSync(base).map((version) => join(base, version, "bin")) : [];
}

function childrenOf(parent: number): number[] {
  return execFileSync("pgrep", ["-P", String(parent)], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map(Number);
}

function signalAll(processes: readonly number[], signal: NodeJS.Signals): void {
  for (const id of processes) {
    try {
      process.kill(id, signal);
    } catch (error) {
      // A connection's process can end at any moment.
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
  }
}

/** A PostgreSQL server of its own on loopback, in a temporary folder. Also used by the benchmarks and the soak. */
export async function startPostgres(): Promise<Postgres> {
  const dir = await mkdtemp(join(tmpdir(), "kc-postgres-"));
  const data = join(dir, "data");
  const port = await freePort();
  const bin = debianPostgresFolders().find((folder) => existsSync(join(folder, "initdb"))) ?? "";

  async function asServerUser(program: string, ...args: string[]): Promise<void> {
    const path = join(bin, program);
    // PostgreSQL refuses to run as root.
    await (isRoot ? run("runuser", ["-u", "postgres", "--", path, ...args], { cwd: dir }) : run(path, args));
  }

  if (isRoot) await run("chown", ["postgres", dir]);
  await asServerUser("initdb", "-D", data, "-U", "kc", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync");
  const settings = `-p ${port} -k ${dir} -c listen_addresses=127.0.0.1 -c fsync=off -c max_connections=200`;
  const start = () => asServerUser("pg_ctl", "start", "-w", "-D", data, "-l", join(dir, "log"), "-o", settings);
  const stop = (mode = "fast") => asServerUser("pg_ctl", "stop", "-w", "-D", data, "-m", mode);
  await start();

  let frozen: number[] = [];
  function freeze(): void {
    const parent = parseInt(readFileSync(join(data, "postmaster.pid"), "utf8"));
    // The parent is paused first, so that it starts no child that would be missed.
    signalAll([parent], "SIGSTOP");
    frozen = [parent, ...childrenOf(parent)];
    signalAll(frozen, "SIGSTOP");
  }
  const thaw = () => signalAll(frozen.splice(0), "SIGCONT");

  let databases = 0;
  return {
    start,
    stop,
    freeze,
    thaw,
    async createDatabase() {
      const name = `db${++databases}`;
      await asServerUser("createdb", "-h", "127.0.0.1", "-p", String(port), "-U", "kc", name);
      return `postgres://kc@127.0.0.1:${port}/${name}`;
    },
    async close() {
      thaw();
      if (existsSync(join(data, "postmaster.pid"))) await stop("immediate");
      await rm(dir, { recursive: true, force: true });
    },
  };
}
