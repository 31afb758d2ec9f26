import { sep } from "node:path";
import { FileError, keepFileError } from "../errors.js";
import { prefixOf } from "../paths.js";
import { readCatalog, type Catalog } from "./catalog.js";
import type { Domains } from "./domains.js";
import type { Survey } from "./survey.js";
import type { TableInfo } from "../types.js";

/** What a database shows of itself until the next refresh. */
export interface View {
  catalog: Catalog;
  tables: TableInfo[];
  partitions: string[];
  unavailable: FileError[];
  /** This says why the database's own folder cannot be reached. The rest of the view is then from before. */
  outage?: FileError;
}

export const isEmpty = ({ catalog }: View) => catalog.tables.size + catalog.objects.size === 0;

export async function readView(survey: Survey, domains: Domains, previous?: View): Promise<View> {
  const catalog = await readCatalog(survey, domains, previous?.catalog);
  const isSame = survey.folders === previous?.catalog.survey.folders;
  return {
    catalog,
    tables: [...catalog.tables.values()].map(({ info }) => info),
    partitions: isSame ? previous.partitions : [...new Set(survey.folders.map(({ partition }) => partition.name))],
    unavailable: survey.outages.map(({ error }) => error),
  };
}

export function withOutage(view: View, root: string, cause?: unknown): View {
  const reason = cause
    ? `cannot be opened (${keepFileError(cause).message})`
    : "has become empty, as if it is not mounted";
  const message = `The database ${root} ${reason}. Reads fail until it is back`;
  const outage = new FileError("DataUnavailableException", message, { path: root, cause });
  return { ...view, outage, unavailable: [outage] };
}

/** Rewrites each path in `text` that is under the root or a segment as a path within it. */
export function relativize(text: string, root: string, { segments = [], domainFolders }: Survey): string {
  const names = new Map<string, string>(domainFolders.map((folder) => [folder, "."]));
  for (const [index, segment] of segments.entries()) names.set(segment, `(segment ${index + 1} of par.txt)`);
  names.set(root, ".");
  const folders = [...names.keys()].filter((folder) => folder !== prefixOf(folder)).sort((a, b) => b.length - a.length);
  if (folders.length === 0) return text;
  const literal = (plain: string) => plain.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = String.raw`(?<![\w./\\-])(${folders.map(literal).join("|")})(${literal(sep)}|(?![\w-]|\.\w))`;
  return text.replace(new RegExp(pattern, "g"), (_, folder: string, slash: string) =>
    slash ? "" : names.get(folder)!,
  );
}
