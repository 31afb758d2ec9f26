#!/usr/bin/env node
import { codeOf, messageOf } from "@kc/internal";
import { formatMessage, type Logger, type LogMethod } from "@kc/log";
import { ConfigFile } from "../client-file/file.js";
import { configFileProvider } from "../client-file/provider.js";
import { Context } from "../core/context.js";
import { readTextFile } from "../input/text-file.js";
import { readArguments, USAGE } from "./arguments.js";
import { signIn } from "./sign-in.js";

/** Standard output is for the token alone. */
const say = (message: string) => void process.stderr.write(`${message}\n`);
const report: LogMethod = (message: unknown, ...args: unknown[]) => say(formatMessage(message as string, ...args));
const ignore = () => {};
const logger: Logger = {
  ...{ trace: ignore, debug: ignore, info: ignore, warn: report, error: report, fatal: report },
  isLoggingAt: (level) => ["warn", "error", "fatal"].includes(level),
};

async function main(): Promise<void> {
  const args = readArguments(process.argv.slice(2));
  if (!args) return void process.stdout.write(USAGE);
  const ca = args.caFile && readTextFile(args.caFile, "InvalidOptionException", `the CA file ${args.caFile}`);
  const context = new Context({ logger, allowHttp: args.allowHttp, tls: ca === undefined ? undefined : { ca } });
  const file = new ConfigFile(args.path);
  try {
    if (args.printToken) return void process.stdout.write(`${await configFileProvider(file, context).token()}\n`);
    const canRenew = await signIn(file, args, context);
    say(`Signed in. The tokens are in ${file.path}`);
    if (!canRenew)
      say("The provider gave no refresh token. For a sign-in that lasts, put offline_access in the scope.");
  } finally {
    await context.close();
  }
}

main().catch((error: unknown) => {
  say(`kc-login: ${messageOf(error)}`);
  process.exitCode = codeOf(error) === "InvalidOptionException" ? 2 : 1;
});
