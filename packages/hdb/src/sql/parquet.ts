// Parquet is written from our Arrow stream by the Arrow project's own writer, so the two formats have the same types.
import { ReadableStream } from "node:stream/web";
import { streamArrow } from "@kc/kdb/arrow";
import type * as Parquet from "parquet-wasm/node";
import { FileError } from "../errors.js";
import { createPace } from "../pace.js";
import { requirePeer } from "./duckdb.js";

/** A row group is held until it is whole, and is then finished in one turn of the event loop. */
const ROW_GROUP = { rows: 262_144, bytes: 8 * 2 ** 20 };
/** Past this, a column is written plainly. Hashing values that never repeat doubles the time, and enlarges the file. */
const DICTIONARY_BYTES = 96 * 2 ** 10;
/** The writer is given this many cells at a time, so that it does not hold the event loop. */
const STEP_CELLS = 65_536;
/** An Arrow message starts with a marker and its length, and a prefix alone ends the stream. */
const PREFIX_BYTES = 8;

/** Each piece of `streamArrow` is a record batch with its dictionaries, and the first also has the schema. */
async function* recordBatches(parquet: typeof Parquet, pieces: AsyncIterable<Buffer>) {
  const pace = createPace(undefined);
  let schema: Buffer | undefined;
  for await (const piece of pieces) {
    if (piece.length === PREFIX_BYTES) continue;
    const table = parquet.Table.fromIPCStream(schema ? Buffer.concat([schema, piece]) : piece);
    schema ??= Buffer.from(piece.subarray(0, PREFIX_BYTES + piece.readInt32LE(4)));
    const batch = table.recordBatch(0);
    table.free();
    if (!batch) throw new FileError("InvalidArgumentException", "Parquet cannot hold a table with no columns");
    try {
      const { numRows, numColumns } = batch;
      const step = Math.ceil(STEP_CELLS / numColumns);
      for (let start = 0; start === 0 || start < numRows; start += step) {
        await pace();
        yield batch.slice(start, Math.min(step, numRows - start));
      }
    } finally {
      batch.free();
    }
  }
}

async function* parquetPieces(pieces: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array, void, undefined> {
  const parquet = requirePeer(
    "Parquet needs parquet-wasm",
    "parquet-wasm@0.8 @uwdata/flechette@2",
    (require) => require("parquet-wasm/node") as typeof Parquet,
  );
  const source = recordBatches(parquet, pieces);
  let failure: { error: unknown } | undefined;
  // The library takes a failure for the end of the rows, and would finish a file that looks whole.
  const input = new ReadableStream<Parquet.RecordBatch>({
    async pull(controller) {
      const next = await source.next().catch((error: unknown) => void (failure = { error }));
      if (next?.value) controller.enqueue(next.value);
      else controller.close();
    },
    cancel: () => void source.return(),
  });
  const properties = new parquet.WriterPropertiesBuilder()
    .setCompression(parquet.Compression.SNAPPY)
    .setStatisticsEnabled(parquet.EnabledStatistics.Chunk)
    .setDictionaryPageSizeLimit(DICTIONARY_BYTES)
    .setMaxRowGroupSize(ROW_GROUP.rows)
    .setMaxRowGroupBytes(ROW_GROUP.bytes);
  try {
    const output = (await parquet.transformParquetStream(input as never, properties.build())) as ReadableStream;
    for await (const piece of output) {
      if (failure) break;
      yield piece as Uint8Array;
    }
  } catch (error) {
    failure ??= { error };
  } finally {
    await source.return();
  }
  if (failure) throw failure.error;
}

/**
 * Writes a table, or a run of tables with the same columns, as one Parquet file, in flat memory. Its media type is
 * `application/vnd.apache.parquet`.
 *
 * @example
 * await pipeline(streamParquet(db.scan("trade")), createWriteStream("trade.parquet"));
 */
export function streamParquet(batches: Parameters<typeof streamArrow>[0]): AsyncGenerator<Uint8Array, void, undefined> {
  return parquetPieces(streamArrow(batches));
}
