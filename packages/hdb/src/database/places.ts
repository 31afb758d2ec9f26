import { dirname } from "node:path";
import { codeOf } from "@kc/internal";
import { namesIn } from "../folders.js";
import type { Place } from "../store/catalog.js";
import { Q } from "../kernels/types.js";
import { nullOf, typeOfColumn } from "../kernels/vectors.js";
import { countFolder, openFolderSource, WITNESSES, type FolderCount } from "./folder-source.js";
import type { Domains } from "../store/domains.js";
import { stampOf, unavailable } from "../store/settled.js";
import { isTableFile, notServed, ONE_FILE_TABLE } from "../store/unserved.js";
import { createFlatSources } from "../store/objects.js";
import { partitionVector, type Selection } from "./selection.js";
import { repeated, type Source } from "./source.js";
import { openInTurn } from "./turns.js";

const MAX_CACHED_COUNTS = 100_000;
/** A nested column has up to two more files, for its values and its symbols. */
const FILES_PER_NESTED_COLUMN = 3;

export const isSingleFile = ({ table }: Selection) => table.info.kind === "flat" || table.info.kind === "keyed";

export type Places = ReturnType<typeof createPlaces>;

/** Opens and counts the files or folders that hold a table's rows, and holds what is cached between reads. */
export function createPlaces(domains: Domains) {
  const openFlat = createFlatSources(domains);
  const counts = new Map<string, FolderCount>();

  function openFile(path: string): Promise<Source> {
    return openFlat(path).catch(async (error: unknown) => {
      const isUnmounted = codeOf(error) === "PathDoesNotExistException" && (await namesIn(dirname(path))).length === 0;
      throw isUnmounted ? unavailable(dirname(path), "is gone or empty. Mount it again") : error;
    });
  }

  /** Gives a source with the named columns and those of the conditions, or nothing where the table is not. */
  async function open(selection: Selection, place: Place, wanted: readonly string[]): Promise<Source | undefined> {
    const { partitionColumn, table, signal } = selection;
    const names = new Set([...wanted, ...selection.conditions.map(({ name }) => name)]);
    const stored = table.info.columns.filter(({ name }) => name !== partitionColumn && names.has(name));
    const files = stored.reduce(
      (sum, column) => sum + (typeOfColumn(column) === Q.list ? FILES_PER_NESTED_COLUMN : 1),
      WITNESSES,
    );
    const storedNames = stored.map(({ name }) => name);
    await checkMounted(place);
    const source = await (isSingleFile(selection)
      ? openFile(place.path)
      : openInTurn(files, () => openFolderSource(place.path, storedNames, domains, signal), signal));
    if (!source) return checkAbsence(selection, place);

    const columns = new Map(source.columns);
    if (partitionColumn) columns.set(partitionColumn, repeated(partitionVector([place.partition!], partitionColumn)));
    // Such a column was added after this partition was written.
    for (const column of stored)
      if (!columns.has(column.name)) columns.set(column.name, repeated(nullOf(typeOfColumn(column))));
    return { ...source, columns };
  }

  async function lengthOf(selection: Selection, place: Place): Promise<number> {
    if (isSingleFile(selection)) return (await openFile(place.path)).length;
    const known = counts.get(place.path);
    if (known && (await known.isCurrent())) return known.length;
    await checkMounted(place);
    const folder = await countFolder(place.path, selection.signal);
    if (!folder) return (await checkAbsence(selection, place)) ?? 0;
    // The first counts are kept, so that a database with more of them still gains.
    if (known || counts.size < MAX_CACHED_COUNTS) counts.set(place.path, folder);
    return folder.length;
  }

  return { open, openFile, lengthOf };
}

/** A place on a disk that was found to be lost is not waited for. It serves again as soon as it is back. */
export async function checkMounted({ path, outage }: Place): Promise<void> {
  if (outage && !(await stampOf(dirname(path)).catch(() => undefined))) throw outage;
}

/**
 * Throws unless a place that has no table can count as having no rows. A table that is still being written is an error
 * only for a read that names its partition.
 */
export async function checkAbsence({ isExplicit }: Selection, { path, partition }: Place): Promise<undefined> {
  if (!partition) throw unavailable(path, "is no longer a table. Call refresh()");
  if ((await stampOf(path))?.isFile && (await isTableFile(path))) {
    throw notServed(path, ONE_FILE_TABLE);
  }
  const names = isExplicit ? await namesIn(path) : [];
  if (names.length > 0) throw unavailable(path, "has no .d file: it is still being written, or is damaged");
}
