import { invalidOption, malformed } from "../errors.js";
import { shareTime } from "../time-share.js";
import { list, vector, type KdbValue } from "../values/model.js";
import { ANYMAP, simpleType, Type } from "../values/types.js";
import { BYTES_PER_STEP, Heap, readItems } from "./anymap.js";
import { checkRange, readHead, type Bytes } from "./bytes.js";
import { ITEM_BYTES, readValues, type Budget, type ColumnReadOptions, type Content } from "./content.js";
import { isNestedType, readLayout, type FixedLayout } from "./layout.js";
import { serialisedContent } from "./serialised.js";

/** Runs `use` on the file that has this suffix after the column's name. */
export type WithCompanion = <T>(suffix: "#" | "##", use: (bytes: Bytes) => Promise<T>) => Promise<T>;

type ReadRows = (start: number, end: number, budget: Budget, options: ColumnReadOptions) => Promise<KdbValue[]>;

export function fixedContent(bytes: Bytes, layout: FixedLayout, withCompanion: WithCompanion): Content {
  const { type, length, domain } = layout;
  const readRows = isNestedType(type) && (type === ANYMAP ? anymapRows : oldNestedRows)(bytes, layout, withCompanion);
  return {
    length: async () => length,
    async read(from, to, budget, options = {}) {
      const { rows, into } = options;
      const [start, end] = [Math.min(from, length), Math.min(to, length)];
      const attribute = layout.attribute === "s" || end - start === length ? layout.attribute : undefined;
      if (rows?.some((row) => row >= end - start)) throw invalidOption("rows must lie within the range that is read.");
      if (readRows)
        return list(start < end ? await readRows(start, end, budget, options) : [], rows ? undefined : attribute);
      const all = vector(type, await readRange(bytes, layout, start, end, budget, into), attribute, domain);
      return rows ? all.take(rows) : all;
    },
  };
}

function readRange(bytes: Bytes, layout: FixedLayout, start: number, end: number, budget: Budget, into?: ArrayBuffer) {
  return readValues(bytes, layout.start + start * layout.storage.width, layout.storage, end - start, budget, into);
}

function anymapRows(bytes: Bytes, layout: FixedLayout, withCompanion: WithCompanion): ReadRows {
  let heap: Heap | undefined;
  let symbols: readonly string[] | undefined;

  return async (start, end, budget, { rows, mapString }) => {
    const all = (await readRange(bytes, layout, start, end, budget)) as BigInt64Array;
    const references = rows ? (vector(Type.long, all).take(rows).values as BigInt64Array) : all;
    const loadSymbols = async () => (symbols ??= await withCompanion("##", (file) => readSymbols(file, budget)));
    return withCompanion("#", async (data) => {
      heap ??= await openHeap(data);
      return readItems({ heap, budget, symbols: loadSymbols, mapString }, references);
    });
  };
}

async function openHeap(bytes: Bytes): Promise<Heap> {
  const { type } = readLayout(await readHead(bytes), bytes.size);
  if (type !== Type.byte) throw malformed(`It should hold bytes, but has type ${type}`);
  return new Heap(bytes);
}

async function readSymbols(bytes: Bytes, budget: Budget): Promise<string[]> {
  const layout = readLayout(await readHead(bytes), bytes.size);
  const value = layout.kind === "object" ? await serialisedContent(bytes, layout).read(0, Infinity, budget) : undefined;
  if (value?.kind === "vector" && value.type === Type.symbol) return value.values;
  throw malformed(`It should hold symbols, but has type ${layout.type}`);
}

/** Before kdb+ 3.6, the column counts the items up to the end of each row in a `#` file of bare values. */
function oldNestedRows(bytes: Bytes, layout: FixedLayout, withCompanion: WithCompanion): ReadRows {
  const item = simpleType(layout.type - ANYMAP);
  let heap: Heap | undefined;

  return async (start, end, budget, { rows, mapString }) => {
    const ends = (await readRange(bytes, layout, Math.max(0, start - 1), end, budget)) as BigInt64Array;
    const boundOf = (row: number) => Number(start > 0 ? ends[row] : (ends[row - 1] ?? 0)) * item.width;
    return withCompanion("#", async (data) => {
      heap ??= new Heap(data);
      const items: KdbValue[] = [];
      for (let at = 0, done = 0; at < (rows?.length ?? end - start); at++) {
        const row = rows ? rows[at]! : at;
        const from = boundOf(row);
        const length = boundOf(row + 1) - from;
        if (from < 0 || length < 0) throw malformed("The column's offsets into it are out of order");
        checkRange(from, length, data.size);
        budget.spend(ITEM_BYTES + length);
        if ((done += ITEM_BYTES + length) > BYTES_PER_STEP) {
          await shareTime();
          done = 0;
        }
        const reader = heap.cached(from, length) ?? (await heap.load(from, length));
        items.push(
          mapString && item.type === Type.char
            ? mapString(reader.bytes, reader.position, reader.position + length)
            : vector(item.type, reader.values(item, length / item.width)),
        );
      }
      return items;
    });
  };
}
