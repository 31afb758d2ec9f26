import { basename, dirname, join, resolve } from "node:path";
import { rule, writeSynced, type Rules } from "@kc/internal";
import { invalidOption, invalidValue, show } from "../../errors.js";
import { checkOptions } from "../../options.js";
import { shareTime } from "../../time-share.js";
import { k } from "../../values/k.js";
import { isKdbValue, symbols, type Table } from "../../values/model.js";
import { blaming, toPath } from "../file-errors.js";
import { compressorFor } from "./compress.js";
import { imagesOf } from "./images.js";
import type { Pieces } from "./pieces.js";
import { replaceTableFolder } from "./table-folder.js";
import { tableImages } from "./table-images.js";
import { WRITE_RULES, type WriteFileOptions } from "./write-file.js";

export interface WriteSplayedOptions extends WriteFileOptions {
  /** The folder of the domain file. @default the folder above the table, or above its partition if it is in one */
  root?: string;
  /** The name of the domain file. @default "sym" */
  domain?: string;
  /** A column of symbols. As in q's `.Q.dpft`, the rows are sorted by it, and it comes first and gets `p`. */
  parted?: string;
  /** Gives up the write, and leaves the old table. */
  signal?: AbortSignal;
}

const PARTITION = /^(\d{4}\.\d\d(\.\d\d)?|-?\d+)$/;
/** Neither a path, nor a name that `.d` or a nested column's other files could have. */
const FILE_NAME = /^[^./\\\0][^/\\\0]*(?<!#)$/;

const RULES: Rules<WriteSplayedOptions> = {
  ...WRITE_RULES,
  root: rule.matching(rule.text.test, "the path of a folder"),
  domain: {
    ...rule.matching((value) => typeof value === "string" && FILE_NAME.test(value), `a file's name, such as "sym"`),
    quotesText: true,
  },
  parted: rule.text,
  signal: rule.signal,
};

/** The last write to each domain file that is under way in this process. */
const writers = new Map<string, Promise<unknown>>();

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
  const {
    root,
    domain = "sym",
    parted,
    dropAttributes,
    compress,
    signal,
  } = checkOptions("writeSplayed", options, RULES);
  const stored = compressorFor(compress);
  const parent = dirname(folder);
  const domainPath = resolve(toPath(root ?? (PARTITION.test(basename(parent)) ? dirname(parent) : parent)), domain);
  const source = checkedTable(table);
  if (source.columns.some((name) => join(folder, name) === domainPath)) {
    throw invalidOption(`The column ${domain} would overwrite the domain file ${domainPath}. Pass another root.`);
  }

  const plan = { folder, domain, domainPath, parted, dropAttributes, signal };
  const columns = await inTurn(domainPath, () => tableImages(source, plan));
  const names = [...columns.keys()];
  await blaming("write", folder, () =>
    replaceTableFolder(folder, names, signal, async (staging) => {
      const write = (name: string, pieces: Pieces) =>
        blaming("write", join(folder, name), () => writeSynced(join(staging, name), paced(pieces, signal)));
      for (const [name, images] of columns) {
        for (const { suffix, pieces } of images) await write(name + suffix, stored(pieces));
      }
      for (const { pieces } of await imagesOf(symbols(names))) await write(".d", pieces);
    }),
  );
}

async function* paced(pieces: Pieces, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) {
    signal?.throwIfAborted();
    yield piece;
    await shareTime();
  }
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

/** The domain's lock keeps positions right. This only makes one process add its symbols in the order of its calls. */
async function inTurn<T>(path: string, work: () => Promise<T>): Promise<T> {
  const turn = (writers.get(path) ?? Promise.resolve()).then(work, work);
  writers.set(path, turn);
  try {
    return await turn;
  } finally {
    if (writers.get(path) === turn) writers.delete(path);
  }
}
