import { unsupported } from "../../errors.js";
import { MAX_DEPTH } from "../../limits.js";
import { withAttribute, type Enumeration, type KdbValue, type List, type Vector } from "../../values/model.js";
import { ENUMERATION, LIST, Type, typeName } from "../../values/types.js";
import { writeObject, writeValues } from "../../wire/write-object.js";
import { hasIndex, Magic, MAPPED } from "../layout.js";
import { enumerationPieces, indicesPieces } from "./enumeration.js";
import { anymapImages, isSimple, isText, serialisedList } from "./lists.js";
import { counted, fields, inBatches, inOneBuffer, itemPieces } from "./pieces.js";
import type { ColumnBatches, Image, Order } from "./pieces.js";
import { inSteps } from "./steps.js";

export interface ImageOptions {
  dropAttributes?: boolean;
  order?: Order;
  /** In a table, every list of simple rows is stored so that one row can be read alone. Elsewhere only strings are. */
  isColumn?: boolean;
}

/** Gives the files that q's `set` would write for a value, the one with no suffix last. Any refusal comes from this call. */
export async function imagesOf(value: KdbValue, options: ImageOptions = {}): Promise<Image[]> {
  const { dropAttributes, order, isColumn } = options;
  if (value.kind !== "vector") return [serialised(value)];
  if (value.type === Type.symbol) return [serialised(order ? value.take(order) : value)];
  if (value.type === LIST && !(await hasOnly(value, isColumn && !hasIndex(value.attribute) ? isSimple : isText))) {
    return [await serialisedList(value, order)];
  }
  const stored = dropAttributes && hasIndex(value.attribute) ? withAttribute(value, undefined) : value;
  if (stored.type === ENUMERATION && !isColumn) return [{ suffix: "", pieces: await enumerationPieces(stored) }];
  return columnImages(inBatches(stored, order));
}

/** Gives the files of a column whose rows are fetched as they are written. */
export function columnImages(given: ColumnBatches): Image[] {
  const column = counted(given);
  if (column.type === ENUMERATION) return [{ suffix: "", pieces: indicesPieces(column) }];
  if (hasIndex(column.attribute)) {
    throw unsupported(
      `The ${column.attribute} attribute can be written only on symbols, and this has the type ` +
        `${typeName(column.type)}. Pass { dropAttributes: true } to leave it out`,
    );
  }
  return column.type === LIST ? anymapImages(column) : [{ suffix: "", pieces: vectorPieces(column) }];
}

async function hasOnly({ values }: List, test: (row: KdbValue) => boolean): Promise<boolean> {
  let holds = values.length > 0;
  await inSteps(values.length, (start, end) => {
    for (let row = start; holds && row < end; row++) holds = test(values[row]!);
  });
  return holds;
}

function serialised(value: KdbValue): Image {
  const object = inOneBuffer((sink) => writeObject(sink, value, MAX_DEPTH));
  return { suffix: "", pieces: [Uint8Array.of(Magic.object, 1), object] };
}

async function* vectorPieces({ type, attribute, length, batches }: ColumnBatches): AsyncGenerator<Uint8Array, void> {
  yield fields([Magic.vector, MAPPED], type, attribute, length);
  for await (const batch of batches as AsyncIterable<Exclude<Vector, List | Enumeration>>) {
    if (Array.isArray(batch.values)) yield inOneBuffer((sink) => writeValues(sink, batch));
    else yield* itemPieces(batch.values);
  }
}
