import { malformed } from "../errors.js";
import { shareTime } from "../time-share.js";
import { list, vector, type KdbValue } from "../values/model.js";
import { ANYMAP, simpleType, Type } from "../values/types.js";
import { Reader } from "../wire/reader.js";
import { Heap, readItems } from "./anymap.js";
import { checkRange, readHead, type Bytes } from "./bytes.js";
import { ITEM_BYTES, readValues, type Budget, type Content } from "./content.js";
import { isNestedType, readLayout, type FixedLayout } from "./layout.js";
import { serialisedContent } from "./serialised.js";

/** Runs `use` on the file that has this suffix after the column's name. */
export type WithCompanion = <T>(suffix: "#" | "##", use: (bytes: Bytes) => Promise<T>) => Promise<T>;

type ReadRows = (start: number, end: number, budget: Budget) => Promise<KdbValue[]>;

export function fixedContent(bytes: Bytes, layout: FixedLayout, withCompanion: WithCompanion): Content {
  const { type, length, domain } = layout;
  const readRows = isNestedType(type) && (type === ANYMAP ? anymapRows : oldNestedRows)(bytes, layout, withCompanion);
  return {
    length: async () => length,
    async read(from, to, budget, into) {
      const [start, end] = [Math.min(from, length), Math.min(to, length)];
      const attribute = layout.attribute === "s" || end - start === length ? layout.attribute : undefined;
      if (readRows) return list(start < end ? await readRows(start, end, budget) : [], attribute);
      return vector(type, await readRange(bytes, layout, start, end, budget, into), attribute, domain);
    },
  };
}

function readRange(bytes: Bytes, layout: FixedLayout, start: number, end: number, budget: Budget, into?: ArrayBuffer) {
  return readValues(bytes, layout.start + start * layout.storage.width, layout.storage, end - start, budget, into);
}

function anymapRows(bytes: Bytes, layout: FixedLayout, withCompanion: WithCompanion): ReadRows {
  let heap: Heap | undefined;
  let symbols: readonly string[] | undefined;

  return async (start, end, budget) => {
    const references = (await readRange(bytes, layout, start, end, budget)) as BigInt64Array;
    const loadSymbols = async () => (symbols ??= await withCompanion("##", (file) => readSymbols(file, budget)));
    return withCompanion("#", async (data) => {
      heap ??= await openHeap(data);
      return readItems({ heap, budget, symbols: loadSymbols }, references);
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

  return async (start, end, budget) => {
    budget.spend((end - start) * ITEM_BYTES);
    const ends = (await readRange(bytes, layout, Math.max(0, start - 1), end, budget)) as BigInt64Array;
    return withCompanion("#", async (data) => {
      const bounds = Array.from(ends, Number);
      if (start === 0) bounds.unshift(0);
      const counts = bounds.slice(1).map((bound, row) => bound - bounds[row]!);
      if (bounds[0]! < 0 || counts.some((count) => count < 0)) {
        throw malformed("The column's offsets into it are out of order");
      }
      const [from, length] = [bounds[0]! * item.width, (bounds.at(-1)! - bounds[0]!) * item.width];
      checkRange(from, length, data.size);
      budget.spend(length);
      const reader = new Reader(await data.read(from, length));
      await shareTime();
      return counts.map((count) => vector(item.type, reader.values(item, count)));
    });
  };
}
