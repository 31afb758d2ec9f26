import { randomBytes } from "node:crypto";
import { mkdir, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fromJs } from "../values/from-js.js";
import { blaming, toPath } from "./file-errors.js";
import { imagesOf, type Image } from "./images.js";

export interface WriteFileOptions {
  /** Write a column that has the `u`, `p` or `g` attribute without it. By default it is refused. @default false */
  dropAttributes?: boolean;
}

/** Writes a kdb+ value or plain JavaScript as q's `set` does, uncompressed, and creates the folders on the way. */
export async function writeFile(path: string, value: unknown, options: WriteFileOptions = {}): Promise<void> {
  const file = toPath(path);
  await blaming("write", file, () => writeImages(file, imagesOf(fromJs(value), options.dropAttributes ?? false)));
}

export async function writeImages(path: string, images: readonly Image[]): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  for (const { suffix, pieces } of images) await writeAtomically(path + suffix, pieces);
}

/** A reader, or a process that has the old file mapped, never sees part of the new one. */
async function writeAtomically(path: string, pieces: readonly Uint8Array[]): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const previous = await stat(target).catch(() => undefined);
  const temporary = join(dirname(target), `.kc-write.${randomBytes(6).toString("hex")}`);
  const handle = await open(temporary, "wx");
  try {
    try {
      if (previous) await handle.chmod(previous.mode);
      for (const piece of pieces) await handle.writeFile(piece);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
