import { stat } from "node:fs/promises";
import { dirname } from "node:path";
import {
  copyAccess,
  createFolders,
  followLinks,
  ignoreAbsent,
  inheritAccess,
  rule,
  writeFileAtomic,
  type Rules,
} from "@kc/internal";
import { checkOptions } from "../../options.js";
import { fromJs } from "../../values/from-js.js";
import { blaming, toPath } from "../file-errors.js";
import { COMPRESS_RULE, compressorFor, type CompressOptions } from "./compress.js";
import { imagesOf } from "./images.js";

export interface WriteFileOptions {
  /**
   * Leaves out the `u`, `p` and `g` attributes. By default they are written on enumerated columns, and refused on
   * others. @default false
   */
  dropAttributes?: boolean;
  /** Compresses each file as q's `.z.zd` does. @default no compression */
  compress?: CompressOptions;
}

export const WRITE_RULES: Rules<WriteFileOptions> = {
  dropAttributes: rule.boolean,
  compress: COMPRESS_RULE,
};

/**
 * Writes a kdb+ value or plain JavaScript as q's `set` does, and creates the folders on the way.
 *
 * @example
 * await writeFile("hdb/prices", k.float([71.5, 72]), { compress: { algorithm: "gzip" } });
 */
export async function writeFile(path: string, value: unknown, options: WriteFileOptions = {}): Promise<void> {
  const file = toPath(path);
  const { dropAttributes, compress } = checkOptions("writeFile", options, WRITE_RULES);
  const stored = compressorFor(compress);
  await blaming("write", file, async () => {
    const images = await imagesOf(fromJs(value), { dropAttributes });
    await createFolders(dirname(file));
    for (const { suffix, pieces } of images) {
      const target = await followLinks(file + suffix);
      const old = await stat(target).catch(ignoreAbsent);
      await writeFileAtomic(target, stored(pieces));
      await (old ? copyAccess(target, old) : inheritAccess(target));
    }
  });
}
