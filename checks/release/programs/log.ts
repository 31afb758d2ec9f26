import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { log } from "@kc/log";
import { consoleLogger } from "@kc/log/basic";

export async function run(dir: string): Promise<void> {
  const destination = join(dir, "log");
  log.setLogger({ destination, sync: true, timezone: "Asia/Tokyo", redact: ["password"] });
  log.info("Loaded {} rows", 12n);
  log.setLogger({ output: "json" });
  log.info({ password: "secret" }, "As JSON");
  log.toPino().info({ password: "secret" }, "Through pino");
  const text = readFileSync(destination, "utf8");
  assert.match(text, /Loaded 12 rows\n.*"msg":"As JSON".*"msg":"Through pino"/s);
  assert.doesNotMatch(text, /secret/);
  assert.equal(consoleLogger.isLoggingAt("ERROR"), true);
}
