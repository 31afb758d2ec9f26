import { basename, dirname, join, resolve } from "node:path";
import { hasCode, invalidOption, invalidValue, malformed, show } from "../errors.js";
import { k } from "../values/k.js";
import { isKdbValue, symbols, vector, type SymbolVector, type Table, type Vector } from "../values/model.js";
import { ENUMERATION, Type } from "../values/types.js";
import { blaming, toPath } from "./file-errors.js";
import { imagesOf } from "./images.js";
import { readFile } from "./read.js";
import { writeImages, type WriteFileOptions } from "./write-file.js";

export interface WriteSplayedOptions extends WriteFileOptions {
  /** The folder of the domain file. @default the folder above the table, or above its partition if it is in one */
  root?: string;
  /** The name of the domain file. @default "sym" */
  domain?: string;
}

const PARTITION = /^(\d{4}\.\d\d(\.\d\d)?|-?\d+)$/;
/** Neither a path, nor a name that `.d` or a nested column's other files could have. */
const FILE_NAME = /^[^./\\\0][^/\\\0]*(?<!#)$/;

/** The last write to each domain file that is under way in this process. */
const writers = new Map<string, Promise<unknown>>();

/**
 * Writes a table, or rows for `k.table`, as a folder of columns. As with q's `.Q.en`, symbols are enumerated against
 * the domain file, which gains the new ones.
 */
export async function writeSplayed(
  dir: string,
  table: Table | readonly object[],
  options: WriteSplayedOptions = {},
): Promise<void> {
  const folder = resolve(toPath(dir));
  const { domain = "sym", dropAttributes = false } = options;
  if (typeof domain !== "string" || !FILE_NAME.test(domain)) {
    throw invalidOption(`domain is ${show(domain)}. Pass a file's name, such as "sym".`);
  }
  const parent = dirname(folder);
  const root = options.root ?? (PARTITION.test(basename(parent)) ? dirname(parent) : parent);
  const domainPath = resolve(toPath(root), domain);
  const source = checkedTable(table);
  const paths = source.columns.map((name) => join(folder, name));
  const columns = source.columns.map((_, index) => source.column(index));

  // Everything is laid out before anything is written, so that a refusal changes nothing.
  const images = await inTurn(domainPath, async () => {
    const known = columns.some(isSymbols) ? await readDomain(domainPath) : undefined;
    const enumerator = createEnumerator(known?.values ?? [], domain);
    const laidOut = [];
    for (const [index, column] of columns.entries()) {
      const stored = isSymbols(column) ? enumerator.enumerate(column) : column;
      laidOut.push(await blaming("write", paths[index]!, async () => imagesOf(stored, dropAttributes)));
    }
    if (columns.some(isSymbols) && enumerator.all.length !== known?.length) {
      await writeSymbols(domainPath, enumerator.all);
    }
    return laidOut;
  });
  for (const [index, path] of paths.entries()) await blaming("write", path, () => writeImages(path, images[index]!));
  // Last, because this is what makes the folder a table.
  await writeSymbols(join(folder, ".d"), [...source.columns]);
}

const isSymbols = (column: Vector): column is SymbolVector => column.type === Type.symbol;

function writeSymbols(path: string, names: string[]): Promise<void> {
  return blaming("write", path, () => writeImages(path, imagesOf(symbols(names), false)));
}

function checkedTable(input: Table | readonly object[]): Table {
  const table = isKdbValue(input) ? input : k.table(input);
  if (table.kind !== "table") throw invalidValue("Only a table with no keys can be splayed");
  if (table.columns.length === 0) throw invalidValue("A splayed table needs a column. Use k.table(rows, types).");
  for (const [index, name] of table.columns.entries()) {
    if (!FILE_NAME.test(name)) throw invalidValue(`The column name ${show(name)} cannot be a file's name`);
    if (table.columns.indexOf(name) !== index) throw invalidValue(`The table has two columns called ${name}`);
  }
  return table;
}

function readDomain(path: string): Promise<SymbolVector | undefined> {
  return blaming("read", path, async () => {
    const value = await readFile(path).catch((error: unknown) => {
      if (!hasCode(error, "FileDoesNotExistException")) throw error;
    });
    if (!value) return undefined;
    if (value.kind === "vector" && isSymbols(value)) return value;
    throw malformed(`A domain holds symbols, but it has type ${value.type}`);
  });
}

function createEnumerator(known: readonly string[], domain: string) {
  const all = [...known];
  const positions = new Map<string, bigint>();
  for (let index = all.length - 1; index >= 0; index--) positions.set(all[index]!, BigInt(index));

  function enumerate({ values, attribute }: SymbolVector): Vector {
    const indices = new BigInt64Array(values.length);
    for (let row = 0; row < values.length; row++) {
      const symbol = values[row]!;
      let position = positions.get(symbol);
      if (position === undefined) positions.set(symbol, (position = BigInt(all.push(symbol) - 1)));
      indices[row] = position;
    }
    return vector(ENUMERATION, indices, attribute, domain);
  }
  return { all, enumerate };
}

/** Two tables written at once would otherwise each add symbols at the same positions. */
async function inTurn<T>(path: string, work: () => Promise<T>): Promise<T> {
  const turn = (writers.get(path) ?? Promise.resolve()).then(work, work);
  writers.set(path, turn);
  try {
    return await turn;
  } finally {
    if (writers.get(path) === turn) writers.delete(path);
  }
}
