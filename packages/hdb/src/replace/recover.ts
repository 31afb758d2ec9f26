import { readdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { isExhaustion, messageOf, recoverFolder } from "@kc/internal";
import { mapConcurrently } from "../concurrent.js";
import { partitionOfFolder } from "../store/partition.js";
import { readSegments } from "../store/segments.js";
import { failedTo, FileError, keepFileError, systemError } from "../errors.js";
import { compareText, toPath } from "../paths.js";
import { destinationOf } from "./destination.js";

/**
 * Cleans up after each `replace`, `writeSplayed` or `hdb.writePartition` that was killed in `dir`, or in its segments
 * and partitions if it is a database. Running ones are left alone. A target that was absent gets its old content back,
 * and the result lists the absolute paths of those targets.
 *
 * @example
 * await recover("/data/hdb"); // [ '/data/hdb/2026.01.05/trade' ]
 */
export async function recover(dir: string): Promise<string[]> {
  const root = resolve(toPath(dir));
  await readdir(root).catch(failedTo("recover", root));
  const restored: string[] = [];
  const failures: FileError[] = [];
  const visited = new Set<string>();

  /** Returns the partitions in the folder, which may include one that has just been restored. */
  async function visit(folder: string): Promise<string[]> {
    const links = (await entriesOf(folder)).filter((entry) => entry.isSymbolicLink());
    // A target that is a link was being replaced where it leads.
    const others = await mapConcurrently(links, ({ name }) =>
      destinationOf(join(folder, name)).then(dirname, () => folder),
    );
    for (const each of [folder, ...others]) {
      if (visited.has(each)) continue;
      visited.add(each);
      restored.push(...(await recoverFolder(each, (cause, path) => failures.push(recoveryFailed(cause, path)))));
    }
    return (await entriesOf(folder)).flatMap(({ name }) => (partitionOfFolder(name) ? join(folder, name) : []));
  }

  const partitions = await visit(root);
  // A par.txt that cannot be read does not stop the rest. `hdb.check` reports it.
  const segments = await readSegments(root).catch((error: unknown) => void keepFileError(error));
  const inSegments = await mapConcurrently(segments ?? [], visit);
  await mapConcurrently([...partitions, ...inSegments.flat()], visit);
  const [failure] = failures.sort((a, b) => compareText(a.path!, b.path!));
  if (failure) throw failure;
  return restored.sort();
}

/** `recoverFolder` reports a folder that cannot be listed. */
const entriesOf = (folder: string) => readdir(folder, { withFileTypes: true }).catch(() => []);

function recoveryFailed(cause: unknown, path: string): FileError {
  if (isExhaustion(cause)) return systemError(cause, "recover", path);
  return new FileError("RecoveryFailedException", `Cannot recover ${path}: ${messageOf(cause)}`, { path, cause });
}
