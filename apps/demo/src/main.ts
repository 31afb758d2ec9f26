#!/usr/bin/env node
import { createRequire } from "node:module";
import { log } from "@kc/log";
import { parseFlags, USAGE } from "./flags.js";
import { startService } from "./service.js";

function fail(error: unknown): never {
  console.error(`kc-demo: ${error instanceof Error ? error.message : String(error)}`);
  log.debug("Stopped by an error", error);
  process.exit(1);
}

async function main(): Promise<void> {
  const flags = parseFlags(process.argv.slice(2), process.env);
  if (flags.help) return console.log(USAGE);
  if (flags.version)
    return console.log((createRequire(import.meta.url)("../package.json") as { version: string }).version);

  const service = await startService(flags, process.env);
  // The listeners stay, because a terminal and npm each send their own copy of one Ctrl-C.
  const signalled = new Promise<string>((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  log.info("Listening [ URL: {} ]", service.url);
  log.info("Open that for the console, or try: {}", service.example);

  log.info("Stopping [ Signal: {} ]", await signalled);
  await service.close();
  // A user's library may have left a timer running.
  process.exit(0);
}

await main().catch(fail);
