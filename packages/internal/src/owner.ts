import { readFileSync, readlinkSync } from "node:fs";
import { utimes } from "node:fs/promises";
import { hostname, uptime } from "node:os";
import { codeOf } from "./errors.js";
import { nodeCrypto } from "./node-modules.js";

const HEARTBEAT_MS = 2_000;
/** An owner that the system cannot be asked about counts as dead after this long without a sign of life. */
const SILENCE_MS = 30_000;

export function digest(text: string): string {
  return nodeCrypto().createHash("sha256").update(text).digest("hex").slice(0, 12);
}

/** What only Linux can tell is empty elsewhere. */
function fromProc(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

function processStatus(pid: number): { state?: string; started?: string } {
  const line = fromProc(() => readFileSync(`/proc/${pid}/stat`, "latin1"));
  // The command's name comes before these fields, and may itself hold spaces and brackets.
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0], started: fields[19] };
}

let boot: string | undefined;

/** Every container on a machine shares this, until the machine restarts. It is empty except on Linux. */
export function bootId(): string {
  return (boot ??= fromProc(() => readFileSync("/proc/sys/kernel/random/boot_id", "latin1")));
}

let self: string | undefined;

/** Names this process: its host, the scope in which its id means something, that id, and when it started. */
export function currentOwner(): string {
  if (self) return self;
  const container = fromProc(() => readlinkSync("/proc/self/ns/pid"));
  const started = processStatus(process.pid).started ?? "0";
  return (self = [digest(hostname()), digest(bootId() + container), process.pid, started].join("-"));
}

/** Touches a folder regularly as a sign of life, until the returned function is called. */
export function startHeartbeat(folder: () => string, onError: (error: unknown) => void = () => {}): () => void {
  const timer = setInterval(() => void utimes(folder(), new Date(), new Date()).catch(onError), HEARTBEAT_MS).unref();
  return () => clearInterval(timer);
}

/** Asks the system where it can see the owner, and otherwise goes by `lastSeen`, which is in epoch milliseconds. */
export function isAlive(owner: string, lastSeen: number): boolean {
  const [host, scope, pid, started] = owner.split("-");
  const [ownHost, ownScope] = currentOwner().split("-");
  const silence = Date.now() - lastSeen;
  const rebootedSince = host === ownHost && silence > uptime() * 1000;
  if (host !== ownHost || scope !== ownScope) return silence < SILENCE_MS && !rebootedSince;
  // With no start time, only a restart of the machine shows that the id now belongs to another process.
  return isRunning(Number(pid), started) && !(started === "0" && rebootedSince);
}

function isRunning(pid: number, started: string | undefined): boolean {
  const status = processStatus(pid);
  // Ids are reused, and a killed process is still listed until its parent waits for it.
  if (status.started) return status.started === started && status.state !== "Z";
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
