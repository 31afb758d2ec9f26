import type { ExecFileException } from "node:child_process";
import { nodeChildProcess } from "@kc/internal";
import { MAX_REPLY_BYTES, type Context } from "../core/context.js";
import { OAuthError } from "../../shared/errors.js";
import { Fields } from "../input/fields.js";
import { redact } from "../input/redact.js";

type Limits = Pick<Context, "env" | "timeout" | "signal">;

export type Command = readonly [program: string, ...args: string[]];

export function readCommand(info: Fields): Command {
  const given = info.raw("command");
  const [program, ...args] = typeof given === "string" ? split(given, info) : (info.list("command") ?? []);
  if (!program) throw info.invalid("command", "must name a program");
  return [program, ...args];
}

/** Quotes group words. Nothing else is special, so a Windows path needs no escapes. */
function split(line: string, info: Fields): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(line.replace(quoted, ""))) throw info.invalid("command", "has a quote that is not closed");
  return (line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(quoted, "$1$2"));
}

/** What the command prints, as a token reply. */
export async function runCommand(command: Command, limits: Limits): Promise<Fields> {
  const output = (await outputOf(command, limits)).trim();
  const where = `the output of ${command[0]}`;
  if (output.startsWith("{")) return Fields.fromJson(output, "InvalidTokenResponseException", where);
  if (/^[!-~]+$/.test(output)) return new Fields({ access_token: output }, "InvalidTokenResponseException", where);
  throw new OAuthError("InvalidTokenResponseException", `Expected JSON or a token alone in ${where}.`);
}

function outputOf([program, ...args]: Command, { env, timeout, signal }: Limits): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { env, timeout, killSignal: "SIGKILL" as const, maxBuffer: MAX_REPLY_BYTES, windowsHide: true };
    const child = nodeChildProcess().execFile(program, args, options, (error, stdout, stderr) => {
      signal.removeEventListener("abort", stop);
      if (!error) return resolve(stdout);
      // Node's error is not kept as the cause: it quotes the arguments, which may be secrets.
      const message = `Cannot get a token: ${program} ${describeFailure(error, timeout)}. ${redact(stderr)}`;
      reject(new OAuthError("TokenUnavailableException", message.trim()));
    });
    function stop(): void {
      child.kill("SIGKILL");
      reject(signal.reason as Error);
    }
    signal.addEventListener("abort", stop);
    child.stdin?.end();
  });
}

function describeFailure({ code, killed, signal }: ExecFileException, timeout: number): string {
  if (code === "ENOENT") return "was not found";
  if (code === "ERR_CHILD_PROCESS_STDIO_MAXBUFFER") return "printed more than 1 MiB";
  if (typeof code === "string") return `could not be started (${code})`;
  if (killed) return `did not finish within ${timeout} ms`;
  return signal ? `was ended by ${signal}` : `exited with ${code}`;
}
