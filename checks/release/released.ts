import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "../workspace.js";
import { run } from "./commands.js";

/** Every commit that was released. Whatever each stored must open whole. */
export const RELEASES = ["eb238341febb167c90be5367535faba5ce08ebfb", "87f3aa2b07a52a3ce8df723b70a635cc31effecc"];

/** Puts a released commit in `dir`, with its demo and its packages ready to run. */
export async function buildRelease(commit: string, dir: string): Promise<void> {
  mkdirSync(dir, { recursive: true });
  const archive = join(dir, "release.tar");
  await run(root, ["git", "archive", "--output", archive, commit]);
  await run(dir, ["tar", "--extract", "--file", archive]);
  await run(dir, ["npm", "run", "prestart"]);
}
