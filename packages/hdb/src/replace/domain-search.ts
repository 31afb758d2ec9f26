import { basename, dirname, join, relative } from "node:path";
import { mapConcurrently } from "../concurrent.js";
import { Q } from "../kernels/types.js";
import { partitionOfFolder } from "../store/partition.js";
import { readSegments } from "../store/segments.js";
import { stampOf } from "../store/settled.js";
import { namesIn } from "../folders.js";
import { ignoreDamage } from "../store/enumerations.js";
import { withKdbFile } from "../store/files.js";
import { isWithin } from "../paths.js";

/** Gives the path at which something is now, from the path that it has in the view. */
export type View = (path: string) => string;

/** A database's root is looked for among the neighbours of a segment only if they are this few. */
const MAX_NEIGHBOURS = 1000;

/** The files as they will be once `from` has become `to`. */
export function afterMove(from: string, to: string): View {
  return (path) => (isWithin(path, to) ? join(from, relative(to, path)) : path);
}

function ancestorsOf(dir: string): string[] {
  return dirname(dir) === dir ? [] : [dirname(dir), ...ancestorsOf(dirname(dir))];
}

/** Gives the folders whose domains a reader would use for the files in `dir`. The first may be a segment. */
export async function rootsOf(dir: string, view: View): Promise<[string, ...string[]]> {
  const holder = (await stampOf(view(join(dir, ".d")))) ? dirname(dir) : dir;
  return partitionOfFolder(basename(holder)) ? [dirname(holder), holder] : [holder];
}

/** Gives the domain that the files in `dir` were written against, which is taken to be the nearest one above them. */
export async function domainAbove(dir: string, name: string): Promise<string | undefined> {
  const roots = await rootsOf(dir, (path) => path);
  for (const path of [...roots, ...ancestorsOf(roots[0])].map((root) => join(root, name))) {
    if (await withKdbFile(path, ({ type }) => type === Q.symbol).catch(ignoreDamage)) return path;
  }
  return undefined;
}

/** Gives the root whose `par.txt` lists the segment, if it is above it, beside it or among `others`. */
export async function rootListing(segment: string, view: View, others: readonly string[]): Promise<string | undefined> {
  const names = await namesIn(view(dirname(segment))).catch(ignoreDamage);
  const neighbours = names && names.length <= MAX_NEIGHBOURS ? names.map((name) => join(dirname(segment), name)) : [];
  const roots = [...ancestorsOf(segment), ...others, ...neighbours];
  const lists = await mapConcurrently(roots, (root) => readSegments(view(root)).catch(ignoreDamage));
  return roots.find((_, index) => lists[index]?.some((each) => each === segment || each === view(segment)));
}
