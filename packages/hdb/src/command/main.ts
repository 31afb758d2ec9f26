// The command kc-hdb.
import { constants } from "node:os";
import { parseArgs } from "node:util";
import { codeOf, escapeLines, messageOf, nearestName } from "@kc/internal";
import { COMMANDS, type Call, type Command } from "./commands.js";
import { Progress, UsageError } from "./output.js";

const FAILED = 1;
const MISUSED = 2;
/** As in a shell, the exit code after a signal is this plus its number. */
const SIGNALLED = 128;

const dashed = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

function aligned(rows: readonly [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}

function help(name?: string): string {
  if (name === undefined) {
    const commands = aligned(
      Object.entries(COMMANDS).map(([each, { args, help }]) => [[each, ...args].join(" "), help]),
    );
    const end =
      "Results are a table on a terminal, and CSV in a pipe. For a command's options, run kc-hdb COMMAND --help.";
    return `Usage: kc-hdb COMMAND [options]\n\nROOT is the folder of a kdb+ database.\n\n${commands}\n${end}\n`;
  }
  const { args, help, flags } = COMMANDS[name]!;
  const options = aligned(
    Object.entries(flags).map(([flag, { value = "", help }]) => [`--${dashed(flag)} ${value}`, help]),
  );
  return `Usage: kc-hdb ${name} ${args.join(" ")} [options]\n\n${help}.\n\n${options}`;
}

function parse(command: Command, argv: string[]): Pick<Call, "args" | "flags"> {
  const options = Object.fromEntries(
    Object.entries(command.flags).map(([name, { value }]) => {
      return [dashed(name), { type: value ? "string" : "boolean", multiple: true }] as const;
    }),
  );
  const { positionals: args, values } = parseArgs({ args: argv, options, allowPositionals: true });
  const needed = command.args.filter((name) => !name.startsWith("[")).length;
  if (args.length < needed) throw new UsageError(`${command.args[args.length]} is missing`);
  if (args.length > command.args.length) throw new UsageError(`${args[command.args.length]} is one argument too many`);

  const flags: Call["flags"] = {};
  for (const [name, { repeats }] of Object.entries(command.flags)) {
    const given = values[dashed(name)];
    if (!repeats && given?.[1] !== undefined) throw new UsageError(`--${dashed(name)} is given twice`);
    if (given) flags[name] = repeats ? (given as string[]) : given[0];
  }
  return { args, flags };
}

/** The library's messages name its options, which here are flags. */
function inFlags(message: string, command: Command | undefined): string {
  const asFlag = (whole: string, name: string) => (command?.flags[name] ? `--${dashed(name)}` : whole);
  return message
    .replace(
      /\bcompress: (\{ algorithm: "gzip" \}|false)/g,
      (_, how) => `--compress ${how === "false" ? "none" : "gzip"}`,
    )
    .replace(/\btypes: \{ (\w{1,99}): "(\w{1,9})" \}/g, "--types $1=$2")
    .replace(/(?<=^|\b(?:[Pp]ass|[Ss]et|with) )([a-zA-Z]{1,20})(?::(?: true)?|\b)/g, asFlag);
}

async function main([name, ...argv]: string[]): Promise<number> {
  const command = name !== undefined && Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if ([name, ...argv].some((each) => each === "--help" || each === "-h") || name === "help") {
    process.stdout.write(help(command && name));
    return 0;
  }

  // The first signal lets the work end cleanly. A second ends the process as a kill does, which loses nothing either.
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.once(signal, () => stop.abort(signal));
  const progress = new Progress();
  try {
    if (name === undefined) throw new UsageError("A command is missing");
    if (!command) {
      const meant = nearestName(name, Object.keys(COMMANDS));
      throw new UsageError(`${name} is not a command${meant ? `, but ${meant} is` : ""}`);
    }
    return (await command.run({ ...parse(command, argv), progress, signal: stop.signal })) ?? 0;
  } catch (error) {
    progress.stop();
    // A reader such as `head` has had enough.
    if (codeOf(error) === "EPIPE") return SIGNALLED + constants.signals.SIGPIPE;
    if (stop.signal.aborted) {
      process.stderr.write("kc-hdb: Stopped.\n");
      return SIGNALLED + constants.signals[stop.signal.reason as NodeJS.Signals];
    }
    const isMisuse = error instanceof UsageError || codeOf(error)?.startsWith("ERR_PARSE_ARGS");
    const advice = `${messageOf(error).split(". To specify")[0]}. See kc-hdb ${command ? `${name} ` : ""}--help.`;
    process.stderr.write(`kc-hdb: ${escapeLines(isMisuse ? advice : inFlags(messageOf(error), command))}\n`);
    return isMisuse || codeOf(error) === "InvalidOptionException" ? MISUSED : FAILED;
  } finally {
    progress.stop();
  }
}

// A closed pipe is reported by the write that meets it.
process.stdout.on("error", () => {});
void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
