import type { Rules } from "../jobs/job.js";
import { toJson } from "./json.js";

/** What a rule that is left out means. This is part of the stored format, and does not follow the options' defaults. */
const IMPLIED: Rules = {
  name: null,
  formerly: null,
  revision: 0,
  declaredStart: null,
  cron: null,
  timezone: "UTC",
  except: null,
  overlap: "skip",
  missed: "once",
  timeout: null,
  attempts: 1,
  backoff: 1000,
};

const names = Object.keys(IMPLIED) as (keyof Rules)[];

/** Short, because a job's row is written again at each run. */
export function encodeRules(rules: Rules): string {
  const stated = names.filter((name) => rules[name] !== IMPLIED[name]);
  return toJson(Object.fromEntries(stated.map((name) => [name, rules[name]])));
}

/** Completes the rules of rows that have just been read. */
export function withAllRules<Row extends { rules: Rules }>(rows: Row[]): Row[] {
  for (const row of rows) row.rules = { ...IMPLIED, ...row.rules };
  return rows;
}
