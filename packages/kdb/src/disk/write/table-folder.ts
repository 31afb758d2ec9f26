import { mkdir, rmdir, stat } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { carryOver, createFolders, followLinks, ignoreAbsent, inheritAccess, install } from "@kc/internal";
import { installIfFree, recoverFolder, syncPath, withWorkFolder } from "@kc/internal";
import { hasCode, KdbError } from "../../errors.js";
import { Type } from "../../values/types.js";
import { readFile } from "../read.js";
import { whileLocked } from "./locks.js";

/** Has `fill` write a table into a hidden folder, and then puts that folder in the place of `dir`. */
export async function replaceTableFolder(
  dir: string,
  { root, columns, signal }: { root: string; columns: readonly string[]; signal: AbortSignal | undefined },
  fill: (staging: string) => Promise<void>,
): Promise<void> {
  const created = await createFolders(dirname(dir));
  try {
    // A new database gets the usual permissions, and only what is inside it follows its folders.
    for (const folder of created.toReversed()) if (!(root + sep).startsWith(folder + sep)) await inheritAccess(folder);
    const target = await followLinks(dir);
    const parent = dirname(target);
    // What a killed writer left may be taking the room that this table needs.
    await recoverFolder(parent);
    const old = await stat(target).catch(ignoreAbsent);
    if (old && !old.isDirectory()) {
      throw new KdbError("FileAccessException", "A file is where the table's folder should be");
    }
    await withWorkFolder(parent, undefined, async (work) => {
      const staging = join(work, "new");
      await mkdir(staging);
      await inheritAccess(staging);
      await fill(staging);
      await syncPath(staging);
      signal?.throwIfAborted();
      if (!old && (await installIfFree(staging, target))) return;
      await whileLocked(target, signal, async () => {
        // The lock's last holder may have been killed between its two renames.
        await recoverFolder(parent);
        await carryOver(target, staging, [...columns, ...(await listedColumns(target))]);
        await install(staging, target);
      });
    });
  } catch (error) {
    // q cannot load a database that has an empty partition.
    for (const folder of created) await rmdir(folder).catch(() => {});
    throw error;
  }
}

/** A table whose `.d` file is missing or damaged can still be replaced. */
async function listedColumns(dir: string): Promise<readonly string[]> {
  const names = await readFile(join(dir, ".d")).catch((error: unknown) => {
    if (hasCode(error, "FileAccessException")) throw error;
  });
  return names?.kind === "vector" && names.type === Type.symbol ? names.values : [];
}
