import { createHash } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { codeOf } from "../errors.js";

/** Milliseconds between signs of life from a running operation, and without one before it counts as dead. */
export const HEARTBEAT = 2_000;
const SILENCE = 30_000;

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 12);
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

let self: string | undefined;

/** Names this process: its host, the scope in which its id means something, that id, and when it started. */
export function currentOwner(): string {
  if (self) return self;
  const boot = fromProc(() => readFileSync("/proc/sys/kernel/random/boot_id", "latin1"));
  const container = fromProc(() => readlinkSync("/proc/self/ns/pid"));
  const started = processStatus(process.pid).started ?? "0";
  return (self = [digest(hostname()), digest(boot + container), process.pid, started].join("-"));
}

/** Asks the system where it can see the owner. Otherwise goes by the last sign of life, in epoch milliseconds. */
export function isAlive(owner: string, lastSeen: number): boolean {
  const [host, scope, pid, started] = owner.split("-");
  const [ownHost, ownScope] = currentOwner().split("-");
  if (host === ownHost && scope === ownScope) return isRunning(Number(pid), started);
  const silence = Date.now() - lastSeen;
  const rebootedSince = host === ownHost && silence > uptime() * 1000;
  return silence < SILENCE && !rebootedSince;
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
