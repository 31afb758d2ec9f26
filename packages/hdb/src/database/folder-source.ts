import { join } from "node:path";
import type { Vector } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { FileError, keepFileError } from "../errors.js";
import { Q } from "../kernels/types.js";
import type { Domains } from "../store/domains.js";
import { stampOf, whileBeingWritten, withSettledFolder } from "../store/settled.js";
import { asFileError, openColumn, readColumnNames, readRows, typeOfRows, type OpenColumn } from "../store/files.js";
import { Cells, type Workspace } from "./columns/cells.js";
import { withoutEnumeration, type Column, type Source } from "./source.js";
import { openInTurn } from "./turns.js";

/** A column that was cut between two rows can look whole, so a length is taken from at least this many. */
export const WITNESSES = 2;

export interface FolderCount {
  length: number;
  /** Whether `length` still holds. This costs much less than opening the folder again. */
  isCurrent: () => Promise<boolean>;
}

interface OpenFolder {
  length: number;
  /** The columns that agree on `length`. */
  columns: OpenColumn[];
  close(): Promise<void>;
}

/** Gives a test of whether the files are still as they are now. */
async function watch(paths: readonly string[]): Promise<() => Promise<boolean>> {
  const version = async () => (await Promise.all(paths.map(stampOf))).map((stamp) => stamp?.id).join();
  const before = await version();
  return async () => before === (await version());
}

/** Runs `open` on one version of a folder. `undefined` if there is no such folder, or it has no `.d` file yet. */
function openOneVersion<T extends Pick<Source, "close">>(
  dir: string,
  open: () => Promise<T | undefined>,
  signal?: AbortSignal,
) {
  return withSettledFolder(dir, open, { signal, discard: async (opened) => opened?.close() });
}

/** Opens those of the wanted columns that the folder has. */
function openFolder(dir: string, names: readonly string[], wanted: readonly string[], signal?: AbortSignal) {
  const paths = names.map((name) => join(dir, name));
  return whileBeingWritten(paths, () => openColumns(dir, names, new Set(wanted)), signal);
}

export async function countFolder(dir: string, signal?: AbortSignal): Promise<FolderCount | undefined> {
  async function open() {
    const names = await readColumnNames(dir);
    if (!names) return undefined;
    // An append changes every column, and a replacement changes every file.
    const isCurrent = await watch([".d", ...names.slice(0, 1)].map((name) => join(dir, name)));
    return { isCurrent, ...(await openFolder(dir, names, [], signal)) };
  }
  const folder = await openInTurn(WITNESSES, () => openOneVersion(dir, open, signal), signal);
  await folder?.close();
  return folder && { length: folder.length, isCurrent: folder.isCurrent };
}

async function openColumns(dir: string, names: readonly string[], wanted: Set<string>): Promise<OpenFolder> {
  const columns: OpenColumn[] = [];
  const close = async () => void (await Promise.all(columns.map(({ file }) => file.close())));
  const add = async (name: string) => void columns.push(await openColumn(dir, name));
  try {
    const needed = names.filter((name) => wanted.has(name));
    await mapConcurrently(needed, add);
    // Damage to a column that nobody asked for is no reason to fail.
    let damage: FileError | undefined;
    for (const name of names.filter((each) => !wanted.has(each))) {
      if (columns.length >= WITNESSES) break;
      const error = await add(name).catch(keepFileError);
      damage ??= error;
    }
    if (damage && columns.length === 0) throw damage;

    columns.sort((a, b) => b.length - a.length);
    const length = columns[0]?.length ?? 0;
    const short = columns.find((column) => column.length < length && (needed.length === 0 || wanted.has(column.name)));
    if (short) throw lengthMismatch(short, columns[0]!);
    return { length, columns: columns.filter((column) => column.length === length), close };
  } catch (error) {
    await close();
    throw error;
  }
}

function lengthMismatch(odd: Pick<OpenColumn, "path" | "length">, other: Pick<OpenColumn, "name" | "length">) {
  const message = `${odd.path} has ${odd.length} rows, but ${other.name} has ${other.length}: a column is cut short or was not written whole`;
  return new FileError("ColumnLengthMismatchException", message, { path: odd.path });
}

/** The domains are loaded within the one version too, because the whole database may be what is replaced. */
export function openFolderSource(dir: string, wanted: readonly string[], domains: Domains, signal?: AbortSignal) {
  return openOneVersion(dir, () => openSource(dir, wanted, domains, signal), signal);
}

async function openSource(
  dir: string,
  wanted: readonly string[],
  domains: Domains,
  signal?: AbortSignal,
): Promise<Source | undefined> {
  const names = await readColumnNames(dir);
  if (!names) return undefined;
  const folder = await openFolder(dir, names, wanted, signal);
  try {
    const needed = folder.columns.filter(({ name }) => wanted.includes(name));
    const entries = await mapConcurrently(needed, async (each) => [each.name, await toColumn(each, domains)] as const);
    return { length: folder.length, columns: new Map(entries), close: () => folder.close() };
  } catch (error) {
    await folder.close();
    throw error;
  }
}

async function toColumn({ file, path, length }: OpenColumn, domains: Domains): Promise<Column> {
  const { attribute, domain } = file;
  const type = domain === undefined ? typeOfRows(file.type) : Q.long;
  // The rows of a nested column name their own domains.
  const known = new Map<string, ReturnType<Domains>>();
  const nested = (name: string) => known.get(name) ?? known.set(name, domains(name, path)).get(name);
  const read = async (start: number, end: number) =>
    withoutEnumeration(await readRows(file, start, end, type === Q.list ? nested : undefined));
  const readStored = (start: number, end: number, { stored }: Workspace) =>
    file
      .read({ offset: start, limit: end - start, into: stored.reserve(8 * (end - start)) })
      .catch(asFileError) as Promise<Vector>;

  const symbols = domain === undefined || length === 0 ? undefined : await domains(domain, path);
  if (symbols) {
    return {
      type: Q.symbol,
      attribute,
      read: (start, end) => readRows(file, start, end, symbols),
      cells: async (start, end, workspace) => new Cells(await readStored(start, end, workspace), workspace, symbols),
      enumeration: { symbols, indices: { read } },
    };
  }
  const cells = async (start: number, end: number, workspace: Workspace) =>
    new Cells(
      withoutEnumeration(await (type === Q.list ? read(start, end) : readStored(start, end, workspace))),
      workspace,
    );
  return { type, attribute, read, cells };
}
