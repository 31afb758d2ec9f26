import { mkdir } from "node:fs/promises";
import { dirname, resolve, toNamespacedPath } from "node:path";
import { syncPath } from "./atomic-write.js";

/** Creates a folder and its parents so that they survive a power cut. It returns those that are new, the deepest first. */
export async function createFolders(path: string, mode?: number): Promise<string[]> {
  const folder = resolve(path);
  const first = await mkdir(folder, { recursive: true, mode });
  const created: string[] = [];
  if (first === undefined) return created;
  for (let made = folder; toNamespacedPath(made).length >= toNamespacedPath(first).length; made = dirname(made)) {
    created.push(made);
    await syncPath(dirname(made));
  }
  return created;
}
