import { MAX_TIMER_MS, rule, type Rules } from "@kc/internal";
import { checkOptions, SHARED_RULES, toSettings, type Settings } from "../settings.js";
import type { ClusterCronOptions } from "./types.js";

export type ClusterSettings = Settings & Required<Omit<ClusterCronOptions, keyof Settings>>;

const textLike = (pattern: RegExp, expected: string) =>
  rule.matching((value) => typeof value === "string" && pattern.test(value), expected);

const POSTGRES_URL = textLike(/^\s*(postgres(ql)?:\/\/|socket:|\/)/, "a URL such as 'postgres://user@host/database'");

const CLUSTER_RULES: Rules<ClusterCronOptions> = {
  ...SHARED_RULES,
  connectionString: rule.required(POSTGRES_URL),
  schema: textLike(/^(?!pg_)[a-z_][a-z0-9_]{0,31}$/, "up to 32 lower-case letters, digits and underscores"),
  concurrency: rule.integer(1, 1000),
  takeoverAfter: rule.integer(1000, MAX_TIMER_MS),
  connectTimeout: rule.integer(0, MAX_TIMER_MS),
};

export function toClusterSettings(given: ClusterCronOptions): ClusterSettings {
  const options = checkOptions("createClusterCron", given, CLUSTER_RULES);
  return {
    ...toSettings(options),
    connectionString: options.connectionString.trim(),
    schema: options.schema ?? "kc_cron",
    concurrency: options.concurrency ?? 10,
    takeoverAfter: options.takeoverAfter ?? 10_000,
    connectTimeout: options.connectTimeout ?? 30_000,
  };
}
