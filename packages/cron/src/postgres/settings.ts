import { CronError, invalidOption } from "../errors.js";
import { toSettings, wholeNumber, type Settings } from "../settings.js";
import type { ClusterCronOptions } from "./types.js";

const clusterOptionNames = ["connectionString", "schema", "concurrency", "takeoverAfter", "connectTimeout"] as const;

export type ClusterSettings = Settings & Required<Pick<ClusterCronOptions, (typeof clusterOptionNames)[number]>>;

export function toClusterSettings(options: ClusterCronOptions): ClusterSettings {
  const settings = toSettings(options, clusterOptionNames);
  const { connectionString, schema = "kc_cron" } = options;
  if (typeof connectionString !== "string" || !/^(postgres(ql)?:\/\/|socket:|\/)/.test(connectionString.trim())) {
    // The value is not shown, because it can hold a password.
    const message = "The option connectionString is not a PostgreSQL URL. Pass 'postgres://user@host/database'.";
    throw new CronError("InvalidOptionException", message);
  }
  if (typeof schema !== "string" || !/^(?!pg_)[a-z_][a-z0-9_]{0,31}$/.test(schema)) {
    throw invalidOption("schema", schema, "up to 32 lower-case letters, digits and underscores, such as 'kc_cron'");
  }
  return {
    ...settings,
    connectionString: connectionString.trim(),
    schema,
    concurrency: wholeNumber("concurrency", options.concurrency ?? 10, 1, 1000),
    takeoverAfter: wholeNumber("takeoverAfter", options.takeoverAfter ?? 10_000, 1000),
    connectTimeout: wholeNumber("connectTimeout", options.connectTimeout ?? 30_000, 0),
  };
}
