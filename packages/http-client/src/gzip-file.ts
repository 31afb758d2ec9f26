import { nodeZlib } from "@kc/internal";
import type { Attempt } from "./attempt.js";
import { parseCodings } from "./decompress.js";

/** This is enough for a gzip header and a block's tables, and expands to two megabytes at most. */
const SAMPLE_BYTES = 2048;

/**
 * Whether the response is a gzip file whose `Content-Encoding: gzip` only describes the file, as object stores and
 * Apache send one. If the server did compress the file again, that outer layer must still be undone.
 */
export async function isLabelledGzipFile(attempt: Attempt, destination: string): Promise<boolean> {
  const { "content-type": type = "", "content-encoding": encoding } = attempt.headers;
  const isGzipFile = /^application\/(x-)?(gzip|gunzip|tgz)\b/i.test(type) || /\.(t?gz|gzip|svgz)$/i.test(destination);
  if (!isGzipFile || !/^(x-)?gzip$/.test(parseCodings(encoding).join())) return false;
  const sample = await attempt.peek(SAMPLE_BYTES);
  try {
    const inner = nodeZlib().gunzipSync(sample, { finishFlush: nodeZlib().constants.Z_SYNC_FLUSH });
    return inner[0] !== 0x1f || inner[1] !== 0x8b;
  } catch {
    // Decompressing it for real reports the damage.
    return false;
  }
}
