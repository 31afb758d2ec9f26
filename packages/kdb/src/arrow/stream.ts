import { codeOf } from "@kc/internal";
import { inColumn, invalidValue, KdbError } from "../errors.js";
import { checkBatches, type Batches } from "../pieces.js";
import { asBuffer } from "../text.js";
import { shareTime } from "../time-share.js";
import { columnsNamed } from "../values/concat.js";
import { fromJs } from "../values/from-js.js";
import { asTable, namesOf, tableOf, type KdbValue, type Table, type Vector } from "../values/model.js";
import { LIST, typeName } from "../values/types.js";
import { reuseScratch } from "./buffers.js";
import { batchOf, fieldOf, type Arrow } from "./columns.js";
import { isUndecided, settle, shapeOfItems, TEXT, widen, type Shape } from "./shape.js";

/** A record batch has at most this many rows and cells, so that making one does not hold the event loop. */
const MAX_ROWS = 65_536;
const MAX_CELLS = 2 ** 19;
/** How far to read ahead to learn the type of a column that has been empty so far. */
const MAX_HELD = { batches: 64, cells: 2 ** 22 };
/** Each message starts with a marker and its length. A length of zero ends the stream. */
const PREFIX_BYTES = 8;
const END_OF_STREAM = [0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0];

async function loadArrow(): Promise<Arrow> {
  try {
    return await import("@uwdata/flechette");
  } catch (cause) {
    if (!codeOf(cause)?.endsWith("MODULE_NOT_FOUND")) throw cause;
    const message = "@kc/kdb/arrow needs @uwdata/flechette. Run: npm install @uwdata/flechette@2";
    throw new KdbError("MissingDependencyException", message, { cause });
  }
}

function tableIn(batch: unknown): Table | undefined {
  if (Array.isArray(batch) && batch.length === 0) return undefined;
  const value = fromJs(batch);
  const table = asTable(value);
  if (table) return table;
  throw invalidValue(`Arrow holds tables, keyed tables and arrays of like rows, but this is a ${typeName(value.type)}`);
}

/** A table's columns in the order of the stream's, and what each of them holds. */
interface Inspected {
  length: number;
  columns: (Vector | Table)[];
  shapes: Shape[];
}

/** Every item of a general list has to be looked at, so this lets the event loop run as it goes. */
async function inspect(table: Table, first: Table): Promise<Inspected> {
  const columns = columnsNamed(table, namesOf(first));
  const shapes: Shape[] = [];
  for (const column of columns) {
    let shape = shapeOfItems(column.slice(0, 0));
    const isSimple = column.kind === "vector" && column.type !== LIST;
    for (let start = 0; !isSimple && start < column.length; start += MAX_ROWS) {
      shape = widen(shape, shapeOfItems(column.slice(start, start + MAX_ROWS)));
      await shareTime();
    }
    shapes.push(shape);
  }
  return { length: table.length, columns, shapes };
}

/** Makes the function that gives the messages for each table of a stream. */
function createEncoder(arrow: Arrow, names: readonly string[], seen: readonly Shape[]) {
  const shapes = seen.map(settle);
  const fields = shapes.map((shape, i) => fieldOf(arrow, names[i]!, shape));
  const step = Math.min(MAX_ROWS, Math.ceil(MAX_CELLS / names.length));
  let hasSchema = false;

  return function* ({ length, columns, shapes: found }: Inspected): Generator<Buffer> {
    for (const [i, shape] of shapes.entries()) {
      if (widen(shape, found[i]!) !== shape)
        throw invalidValue(`Column ${names[i]} changes its type, which an Arrow stream cannot do`);
    }
    for (let start = 0; start < length || !hasSchema; start += step) {
      reuseScratch();
      const children = fields.map(({ name, type }, i) => {
        const batch = inColumn(name, () => batchOf(arrow, type, shapes[i]!, columns[i]!.slice(start, start + step)));
        return new arrow.Column([batch]);
      });
      // The library writes only whole streams. Each batch is one, less its end and any schema but the first, and so
      // its dictionaries replace those before it.
      const whole = asBuffer(arrow.tableToIPC(new arrow.Table({ fields }, children), { format: "stream" })!);
      yield whole.subarray(hasSchema ? PREFIX_BYTES + whole.readInt32LE(4) : 0, -PREFIX_BYTES);
      hasSchema = true;
    }
  };
}

async function* arrowPieces(batches: Batches): AsyncGenerator<Buffer, void, undefined> {
  const arrow = await loadArrow();
  let empty: Table | undefined;
  /** The first table that has rows gives the stream its column names. */
  let first: Table | undefined;
  let encode: ReturnType<typeof createEncoder> | undefined;
  let shapes: Shape[] | undefined;
  const held: Inspected[] = [];
  let heldCells = 0;

  /** Holds a table and learns from it. The result tells whether the schema should wait for more tables. */
  async function hold(table: Table): Promise<boolean> {
    const inspected = await inspect(table, (first ??= table));
    held.push(inspected);
    if (encode) return false;
    const found = inspected.shapes;
    shapes = shapes?.map((known, i) => (isUndecided(known) ? widen(known, found[i]!) : known)) ?? found;
    heldCells += table.length * found.length;
    return shapes.some(isUndecided) && held.length < MAX_HELD.batches && heldCells < MAX_HELD.cells;
  }

  async function* writeHeld(): AsyncGenerator<Buffer, void, undefined> {
    encode ??= createEncoder(arrow, first!.columns, shapes!);
    for (const table of held.splice(0)) {
      for (const piece of encode(table)) {
        yield piece;
        await shareTime();
      }
    }
  }

  for await (const batch of batches) {
    const table = tableIn(batch);
    // An empty batch cannot show what its general lists hold, so it gives the schema only if no other comes.
    if (!table?.length) empty ??= table;
    else if (!(await hold(table))) yield* writeHeld();
  }
  if (!first) {
    await hold(empty ?? tableOf([], []));
    // No row can contradict it, and nearly every general list in a table holds strings.
    shapes = shapes!.map((shape) => (isUndecided(shape) ? TEXT : shape));
  }
  yield* writeHeld();
  yield Buffer.from(END_OF_STREAM);
}

/**
 * Writes a table, or a run of tables with the same columns, as one Arrow IPC stream, without holding the event loop.
 * Its media type is `application/vnd.apache.arrow.stream`.
 *
 * @example
 * await pipeline(streamArrow(db.scan("trade")), createWriteStream("trade.arrows"));
 */
export function streamArrow(
  batches: KdbValue | Iterable<unknown> | AsyncIterable<unknown>,
): AsyncGenerator<Buffer, void, undefined> {
  return arrowPieces(checkBatches("streamArrow", batches));
}

/** One table, keyed table or array of rows as a whole Arrow IPC stream. */
export async function toArrow(table: KdbValue | readonly object[]): Promise<Buffer> {
  const pieces = [];
  for await (const piece of arrowPieces([table])) pieces.push(piece);
  return Buffer.concat(pieces);
}
