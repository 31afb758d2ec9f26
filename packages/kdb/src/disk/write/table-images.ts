import { join } from "node:path";
import { invalidValue, show } from "../../errors.js";
import { symbols, withAttribute, type Table, type Vector } from "../../values/model.js";
import { LIST, Type, typeName, type Attribute } from "../../values/types.js";
import { blaming } from "../file-errors.js";
import { hasIndex } from "../layout.js";
import { enumerate, toByteStrings } from "./domain-file.js";
import { checkDomainName, indicesPieces } from "./enumeration.js";
import { checkAttribute, Distinct, groupedRows, groupStarts, ranksOf, translate } from "./groups.js";
import { imagesOf } from "./images.js";
import type { Image, Order } from "./pieces.js";

export interface TablePlan {
  /** The table's folder, which errors name. */
  folder: string;
  domain: string;
  domainPath: string;
  parted: string | undefined;
  dropAttributes: boolean | undefined;
  signal: AbortSignal | undefined;
}

/** A column of symbols: its distinct values as byte strings, and each row's number among them. */
interface Coded {
  values: string[];
  codes: Int32Array;
}

/**
 * Gives the files of each column, in the order for `.d`, and adds the table's new symbols to the domain. The domain
 * comes last, so that a refusal changes nothing.
 */
export async function tableImages(table: Table, plan: TablePlan): Promise<Map<string, Image[]>> {
  const { folder, domain, parted, dropAttributes, signal } = plan;
  const columns = new Map(table.columns.map((name) => [name, table.column(name)]));
  if (parted !== undefined) columns.set(parted, partedColumn(table, parted));
  const eachColumn = async (work: (name: string, column: Vector) => Promise<void>) => {
    for (const [name, column] of columns) {
      signal?.throwIfAborted();
      await blaming("write", join(folder, name), () => work(name, column));
    }
  };

  const coded = new Map<string, Coded>();
  await eachColumn(async (name, column) => {
    if (column.type !== Type.symbol) return;
    checkDomainName(domain);
    const distinct = new Distinct<string>();
    const codes = await distinct.add(column.values);
    coded.set(name, { codes, values: await toByteStrings(distinct.values) });
  });
  const order = parted === undefined ? undefined : await sortedRows(coded.get(parted)!);

  // As .Q.dpft does, this puts the parted column first.
  const images = new Map<string, Image[]>(parted === undefined ? [] : [[parted, []]]);
  await eachColumn(async (name, column) => {
    const attribute = name === parted ? "p" : keptAttribute(column, plan);
    const own = coded.get(name);
    if (own && name !== parted) await checkAttribute(attribute, own.codes, own.values.length);
    // These pieces are made only when they are taken, and by then the codes have become the domain's positions.
    if (own) images.set(name, [{ suffix: "", pieces: indicesPieces(own.codes, domain, attribute, order) }]);
    else images.set(name, await imagesOf(withAttribute(column, attribute), { dropAttributes, order, isColumn: true }));
  });
  if (coded.size > 0) await enumerateInPlace([...coded.values()], plan);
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
function keptAttribute({ attribute, type }: Vector, { parted, dropAttributes }: TablePlan): Attribute | undefined {
  if (dropAttributes && hasIndex(attribute)) return undefined;
  return parted === undefined || (type === Type.symbol && (attribute === "u" || attribute === "g"))
    ? attribute
    : undefined;
}

async function sortedRows({ values, codes }: Coded): Promise<Order> {
  const ranks = new Int32Array(codes.length);
  await translate(codes, await ranksOf(values), ranks);
  return groupedRows(ranks, await groupStarts(ranks, values.length));
}

async function enumerateInPlace(columns: readonly Coded[], { domainPath, signal }: TablePlan): Promise<void> {
  const all = new Distinct<string>();
  const tables: Int32Array[] = [];
  for (const { values } of columns) tables.push(await all.add(values));
  const positions = await enumerate(domainPath, all, signal);
  for (const [index, { codes }] of columns.entries()) {
    await translate(tables[index]!, positions);
    await translate(codes, tables[index]!);
  }
}
