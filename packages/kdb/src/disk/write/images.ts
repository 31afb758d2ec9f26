import { unsupported } from "../../errors.js";
import { MAX_DEPTH } from "../../limits.js";
import { withAttribute, type Enumeration, type KdbValue, type List, type Vector } from "../../values/model.js";
import { ENUMERATION, LIST, Type, typeName } from "../../values/types.js";
import { writeObject, writeValues } from "../../wire/write-object.js";
import { hasIndex, Magic, MAPPED } from "../layout.js";
import { enumerationPieces } from "./enumeration.js";
import { anymapImages, isSimple, isText, serialisedList } from "./lists.js";
import { fields, inOneBuffer, itemPieces, type Image, type Order } from "./pieces.js";
import { inSteps, stepsOf } from "./steps.js";

const GUID_STEP = 8192;

export interface ImageOptions {
  dropAttributes?: boolean;
  order?: Order;
  /** In a table, every list of simple rows is stored so that one row can be read alone. Elsewhere only strings are. */
  isColumn?: boolean;
}

/** Gives the files that q's `set` would write for a value, the one with no suffix last. Any refusal comes from this call. */
export async function imagesOf(value: KdbValue, options: ImageOptions = {}): Promise<Image[]> {
  const { dropAttributes, order, isColumn } = options;
  if (value.kind !== "vector" || value.type === Type.symbol) return [serialised(value)];
  if (value.type === LIST && !(await hasOnly(value, isColumn && !hasIndex(value.attribute) ? isSimple : isText))) {
    return [await serialisedList(value, order)];
  }
  const stored = dropAttributes && hasIndex(value.attribute) ? withAttribute(value, undefined) : value;
  if (stored.type === ENUMERATION) return [{ suffix: "", pieces: await enumerationPieces(stored, order) }];
  if (hasIndex(stored.attribute)) {
    throw unsupported(
      `The ${stored.attribute} attribute can be written only on symbols, and this has the type ` +
        `${typeName(stored.type)}. Pass { dropAttributes: true } to leave it out`,
    );
  }
  return stored.type === LIST ? anymapImages(stored, order) : [{ suffix: "", pieces: vectorPieces(stored, order) }];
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

function* vectorPieces(value: Exclude<Vector, List | Enumeration>, order: Order): Generator<Uint8Array, void> {
  yield fields([Magic.vector, MAPPED], value.type, value.attribute, value.length);
  if (!Array.isArray(value.values)) return yield* itemPieces(value.values, order);
  for (const [start, end] of stepsOf(value.length, GUID_STEP)) {
    const part = order ? value.take(order.subarray(start, end)) : value.slice(start, end);
    yield inOneBuffer((sink) => writeValues(sink, part));
  }
}
