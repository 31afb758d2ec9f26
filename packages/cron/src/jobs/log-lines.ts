import type { Logger } from "@kc/log";
import type { FunctionOrReference } from "@kc/ns";
import type { Settings } from "../settings.js";
import type { Actions } from "./due.js";
import type { Job } from "./job.js";

export function logDuplicate(logger: Logger, id: number, func: FunctionOrReference): void {
  const name = typeof func === "string" ? func : func.name || "anonymous";
  const template = "Cron job with the same function and arguments is already active [ Job ID: {} ] [ Function: {} ]";
  logger.info(template, id, name);
}

export function logOutranked(logger: Logger, { id, rules }: Job, revision: number): void {
  const template = "Cron job keeps its higher revision [ Job ID: {} ] [ Name: {} ] [ Revision: {} ] [ Declared: {} ]";
  logger.info(template, id, rules.name, rules.revision, revision);
}

/** A queue of this many runs is no longer a passing delay. */
const LONG_QUEUE = 10;

export function logIfHeldUp({ heldUp }: Settings, { id, rules, waiting }: Job, { start, skip }: Actions): void {
  const isSkipped = skip.some(({ reason }) => reason === "overlap");
  if (!isSkipped && (start.length > 0 || (waiting?.length ?? 0) < LONG_QUEUE)) return;
  const reason = `its last run has not ended, so ${isSkipped ? "the next is skipped" : "a queue is building up"}`;
  heldUp.warn(reason, "[ Job ID: {} ] [ Name: {} ]", id, rules.name);
}

/** Call it when the job has moved on. */
export function logIfEnded(logger: Logger, { id, next, end }: Job): void {
  if (next !== null || end === null) return;
  logger.info("Cron job has reached its end time [ Job ID: {} ] [ End Time: {} ]", id, new Date(end).toISOString());
}
