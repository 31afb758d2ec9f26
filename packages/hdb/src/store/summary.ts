import { mapConcurrently } from "../concurrent.js";
import { readColumnNames, withColumn } from "./files.js";
import { isCompressed } from "./header.js";
import { Q } from "../kernels/types.js";
import { withSettledFolder } from "./settled.js";
import { checkAbsence, checkMounted, isSingleFile, type Places } from "../database/places.js";
import type { Selection } from "../database/selection.js";
import type { ColumnSummary } from "../types.js";

/** The headers of a table's columns, in the last of the selected places that has it. */
export async function summarise(places: Places, selection: Selection): Promise<ColumnSummary[]> {
  if (isSingleFile(selection)) return summariseFile(places, selection);
  for (const place of selection.places.toReversed()) {
    await checkMounted(place);
    const columns = await withSettledFolder(place.path, () => summariseFolder(place.path));
    if (columns) return columns;
    await checkAbsence(selection, place);
  }
  return [];
}

async function summariseFile(places: Places, { table }: Selection): Promise<ColumnSummary[]> {
  const { path } = table.places[0]!;
  const { length, columns } = await places.openFile(path);
  const compressed = await isCompressed(path);
  return [...columns].map(([name, { type, attribute }]) => {
    const domain = table.info.columns.find((column) => column.name === name)?.domain;
    return { name, path, type: domain === undefined ? type : Q.enumeration, attribute, length, domain, compressed };
  });
}

async function summariseFolder(dir: string): Promise<ColumnSummary[] | undefined> {
  const names = await readColumnNames(dir);
  const summariseColumn = (name: string) =>
    withColumn(dir, name, ({ path, length, file: { type, attribute, domain, compression } }) => {
      return { name, path, type, attribute, length, domain, compressed: Boolean(compression?.algorithm) };
    });
  return names && mapConcurrently(names, summariseColumn);
}
