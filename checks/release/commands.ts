import { execFile } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { root } from "../workspace.js";

/** The environment of a user's shell: without what npm, pnpm and vitest add for their own children. */
export const userEnv: NodeJS.ProcessEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|pnpm_|PNPM_|VITEST|NODE_(PATH|ENV)$|INIT_CWD$)/.test(name)),
);

/** Runs a command and returns its standard output. A failure carries everything that it printed. */
export async function run(cwd: string, [command, ...args]: string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  try {
    return (await promisify(execFile)(command!, args, { cwd, env: { ...userEnv, ...env }, maxBuffer: 1e8 })).stdout;
  } catch (cause) {
    const { stdout, stderr } = cause as { stdout: string; stderr: string };
    throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`, { cause });
  }
}

export async function commitAll(repository: string): Promise<void> {
  await run(repository, ["git", "add", "--all"]);
  await run(repository, ["git", "commit", "--quiet", "--message", "Check"]);
}

/** A new repository in `target` that holds the checkout's files as they are now, committed or not. */
export async function copyCheckout(target: string): Promise<void> {
  const listing = await run(root, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of listing.split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(target, file));
  }
  await run(target, ["git", "init", "--quiet", "--initial-branch", "main"]);
  await run(target, ["git", "config", "user.name", "kc"]);
  await run(target, ["git", "config", "user.email", "kc@localhost"]);
  await commitAll(target);
}
