import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { failedTo, FileError } from "../errors.js";

/** As Linux allows. */
const MAX_LINKS = 40;

/** The real path that `path` leads to. Unlike with `realpath`, nothing need be there yet. */
export async function destinationOf(path: string): Promise<string> {
  let next = path;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const dir = await realpath(dirname(next)).catch(failedTo("open the folder", dirname(next)));
    const real = join(dir, basename(next));
    const link = await readlink(real).catch(() => undefined);
    if (link === undefined) return real;
    next = isAbsolute(link) ? link : dir + sep + link;
  }
  throw new FileError("FileSystemException", `Cannot follow ${path}: its links form a loop`, { path });
}
