import type { FunctionOrReference } from "@kc/ns";
import type { Settings } from "../settings.js";
import type { StatusRow } from "../types.js";
import type { Skip } from "./due.js";
import { toDate } from "./job.js";

/** How many of each job's last runs outlast the daily clean-up, and the rows of other jobs. */
export const KEPT_RUNS = 10;

/** A status row with its times as numbers. Most rows are never read, so their dates are made on demand. */
export interface StatusEntry extends Omit<StatusRow, "expectedStartTime" | "startTime" | "skippedThrough"> {
  expectedStartTime: number;
  startTime: number;
  skippedThrough: number | null;
}

export function toStatusRow(entry: StatusEntry): StatusRow {
  return {
    ...entry,
    expectedStartTime: new Date(entry.expectedStartTime),
    startTime: new Date(entry.startTime),
    skippedThrough: toDate(entry.skippedThrough),
  };
}

export function skipEntry(job: { id: number; func: FunctionOrReference }, skip: Skip, now: number): StatusEntry {
  return {
    id: job.id,
    func: job.func,
    expectedStartTime: skip.time,
    startTime: now,
    runTime: 0,
    success: false,
    result: null,
    attempt: 0,
    skipped: skip.reason,
    skippedThrough: skip.through ?? null,
  };
}

export function isRecorded(entry: StatusEntry, { logStatus, maxStatusRows }: Settings): boolean {
  return maxStatusRows > 0 && (logStatus || isFailure(entry));
}

export function isFailure({ success, skipped }: StatusEntry): boolean {
  return !success && skipped === null;
}
