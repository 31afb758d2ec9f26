import { basename, dirname, join, resolve } from "node:path";
import { rule, type Rules } from "@kc/internal";
import { invalidOption, invalidValue, show } from "../../errors.js";
import { checkOptions } from "../../options.js";
import { k } from "../../values/k.js";
import { isKdbValue, symbols, withAttribute, type Table, type Vector } from "../../values/model.js";
import { LIST, Type, typeName, type Attribute } from "../../values/types.js";
import { blaming, toPath } from "../file-errors.js";
import { hasIndex } from "../layout.js";
import { compressorFor } from "./compress.js";
import type { EnumerateOptions } from "./domain-file.js";
import { checkNotInSegment, PARTITION } from "./domain-users.js";
import { ENUMERATE_RULES, enumerateCoded, inTurn } from "./enumerate.js";
import { grade } from "./grade.js";
import { checkAttribute, codeSymbols, type Coded } from "./groups.js";
import { imagesOf } from "./images.js";
import type { Image } from "./pieces.js";
import { replaceTableFolder } from "./table-folder.js";
import { writeImages } from "./write-column.js";
import { WRITE_RULES, type WriteFileOptions } from "./write-file.js";

export interface WriteSplayedOptions extends WriteFileOptions, EnumerateOptions {
  /** The folder of the domain file. @default the folder above the table, or above its partition if it is in one */
  root?: string;
  /** The name of the domain file. @default "sym" */
  domain?: string;
  /** A column of symbols. As in q's `.Q.dpft`, the rows are sorted by it, and it comes first and gets `p`. */
  parted?: string;
}

/** Neither a path, nor a name that `.d` or a nested column's other files could have. */
const FILE_NAME = /^[^./\\\0][^/\\\0]*(?<!#)$/;

const RULES: Rules<WriteSplayedOptions> = {
  ...WRITE_RULES,
  ...ENUMERATE_RULES,
  root: rule.matching(rule.text.test, "the path of a folder"),
  domain: {
    ...rule.matching((value) => typeof value === "string" && FILE_NAME.test(value), `a file's name, such as "sym"`),
    quotesText: true,
  },
  parted: rule.text,
};

/**
 * Writes a table, or rows for `k.table`, as a folder of columns. As with q's `.Q.en`, symbols are enumerated against
 * the domain file, which gains the new ones. The folder is swapped in whole, so a failure leaves the old table.
 *
 * @example
 * const trades = k.table([{ sym: "VOD", price: 71.5 }], { sym: "symbol" });
 * await writeSplayed("hdb/2026.01.02/trade", trades, { parted: "sym", compress: { algorithm: "gzip" } });
 */
export async function writeSplayed(
  dir: string,
  table: Table | readonly object[],
  options: WriteSplayedOptions = {},
): Promise<void> {
  const folder = resolve(toPath(dir));
  options = checkOptions("writeSplayed", options, RULES);
  const { domain = "sym", compress, signal } = options;
  compressorFor(compress);
  const parent = dirname(folder);
  const root = resolve(toPath(options.root ?? (PARTITION.test(basename(parent)) ? dirname(parent) : parent)));
  const domainPath = join(root, domain);
  const source = checkedTable(table);
  if (source.columns.some((name) => join(folder, name) === domainPath)) {
    throw invalidOption(`The column ${domain} would overwrite the domain file ${domainPath}. Pass another root.`);
  }

  const images = await inTurn(domainPath, () => tableImages(source, folder, domainPath, options));
  const columns = [...images.keys()];
  await blaming("write", folder, () =>
    replaceTableFolder(folder, { root, columns, signal }, async (staging) => {
      for (const [name, files] of images) {
        await blaming("write", join(folder, name), () => writeImages(join(staging, name), files, compress, signal));
      }
      await writeImages(join(staging, ".d"), await imagesOf(symbols(columns)), undefined, signal);
    }),
  );
}

/** Gives the files of each column, in the order for `.d`. The domain comes last, so that a refusal changes nothing. */
async function tableImages(table: Table, folder: string, domainPath: string, options: WriteSplayedOptions) {
  const { root, parted, dropAttributes, signal } = options;
  // As .Q.dpft does, this puts the parted column first.
  const images = new Map<string, Image[]>(parted === undefined ? [] : [[parted, []]]);
  const order = parted === undefined ? undefined : await grade([partedColumn(table, parted)]);
  const coded: (Coded & { name: string; attribute: Attribute | undefined })[] = [];
  for (const name of table.columns) {
    signal?.throwIfAborted();
    const column = name === parted ? partedColumn(table, name) : table.column(name);
    const attribute = name === parted ? "p" : keptAttribute(column, options);
    await blaming("write", join(folder, name), async () => {
      images.set(name, []);
      if (column.type !== Type.symbol) {
        images.set(name, await imagesOf(withAttribute(column, attribute), { dropAttributes, order, isColumn: true }));
        return;
      }
      const { values, codes } = await codeSymbols(column);
      if (name !== parted) await checkAttribute(attribute, codes, values.length);
      coded.push({ name, attribute, values, codes });
    });
  }
  if (coded.length === 0) return images;

  if (root === undefined && dirname(folder) !== dirname(domainPath)) await checkNotInSegment(domainPath);
  for (const [at, indices] of (await enumerateCoded(domainPath, coded, options)).entries()) {
    const { name, attribute } = coded[at]!;
    images.set(name, await imagesOf(withAttribute(indices, attribute), { order, isColumn: true }));
  }
  return images;
}

function partedColumn(table: Table, name: string): Vector {
  const column = table.column(name);
  if (column.type === Type.symbol) return column;
  // An empty column that was given no type could be anything.
  if (column.type === LIST && column.length === 0) return symbols([]);
  const remedy = `Make it symbols, as k.table(rows, { ${name}: "symbol" }) does, or part the table by another column`;
  throw invalidValue(`The parted column ${show(name)} has the type ${typeName(column.type)}. ${remedy}`);
}

/** Sorting takes every attribute away, as it does in q, except a `u` or `g` that can be written and is still true. */
function keptAttribute({ attribute, type }: Vector, { parted, dropAttributes }: WriteSplayedOptions) {
  if (dropAttributes && hasIndex(attribute)) return undefined;
  const survivesSorting = type === Type.symbol && (attribute === "u" || attribute === "g");
  return parted === undefined || survivesSorting ? attribute : undefined;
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
