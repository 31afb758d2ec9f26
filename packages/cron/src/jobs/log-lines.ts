import type { Logger } from "@kc/log";
import type { FunctionOrReference } from "@kc/ns";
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

/** Call it when the job has moved on. */
export function logIfEnded(logger: Logger, { id, next, end }: Job): void {
  if (next !== null || end === null) return;
  logger.info("Cron job has reached its end time [ Job ID: {} ] [ End Time: {} ]", id, new Date(end).toISOString());
}
