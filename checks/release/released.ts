import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "../workspace.js";
import { run } from "./commands.js";

/** Every commit that was released. Programs written against each, and whatever each stored, must keep working. */
export const RELEASES = ["eb238341febb167c90be5367535faba5ce08ebfb"];

/** Puts a released commit in `dir`, installed and built. */
export async function buildRelease(commit: string, dir: string): Promise<void> {
  mkdirSync(dir, { recursive: true });
  const archive = join(dir, "release.tar");
  await run(root, ["git", "archive", "--output", archive, commit]);
  await run(dir, ["tar", "--extract", "--file", archive]);
  await run(dir, ["npm", "run", "build"]);
}
