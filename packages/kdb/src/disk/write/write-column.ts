import { inheritAccess, rule, writeSynced, type Rules } from "@kc/internal";
import { checkOptions } from "../../options.js";
import { shareTime } from "../../time-share.js";
import type { Vector } from "../../values/model.js";
import { blaming, toPath } from "../file-errors.js";
import { COMPRESS_RULE, compressorFor, type CompressOptions } from "./compress.js";
import { columnImages, imagesOf } from "./images.js";
import type { ColumnBatches, Image, Pieces } from "./pieces.js";

export interface WriteColumnOptions {
  /** The row numbers of a vector in the order in which they are written, as `grade` gives them. */
  order?: Int32Array;
  /** @default no compression */
  compress?: CompressOptions;
  signal?: AbortSignal;
}

const RULES: Rules<WriteColumnOptions> = {
  order: rule.matching(
    (value) => ArrayBuffer.isView(value) && value.constructor.name === "Int32Array",
    "an Int32Array",
  ),
  compress: COMPRESS_RULE,
  signal: rule.signal,
};

/**
 * Creates and syncs the files of one column of a splayed table, which must not exist yet. Symbols come as `enumerate`
 * gives them. The caller vouches that an `s` attribute is true of the rows as they are written.
 */
export async function writeColumn(
  path: string,
  column: Vector | ColumnBatches,
  options: WriteColumnOptions = {},
): Promise<void> {
  const file = toPath(path);
  const { order, compress, signal } = checkOptions("writeColumn", options, RULES);
  await blaming("write", file, async () => {
    const images = "batches" in column ? columnImages(column) : await imagesOf(column, { order, isColumn: true });
    await writeImages(file, images, compress, signal);
  });
}

export async function writeImages(
  path: string,
  images: readonly Image[],
  compress: CompressOptions | undefined,
  signal: AbortSignal | undefined,
): Promise<void> {
  const stored = compressorFor(compress);
  for (const { suffix, pieces } of images) {
    await writeSynced(path + suffix, paced(stored(pieces), signal));
    await inheritAccess(path + suffix);
  }
}

async function* paced(pieces: Pieces, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) {
    signal?.throwIfAborted();
    yield piece;
    await shareTime();
  }
}
