import { randomBytes } from "node:crypto";
import { open, rename, rm, type FileHandle } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { fileError, invalidOption } from "./errors.js";
import type { Reader } from "./exchange.js";
import { expectedBytes, rejectStatus, streamBody, toResponse } from "./response.js";
import type { DownloadOptions } from "./types/options.js";
import type { DownloadResult } from "./types/response.js";

export function saveTo(destination: string | URL, onProgress: DownloadOptions["onProgress"]): Reader<DownloadResult> {
  const path = absolutePath(destination);
  return async (attempt, exchange) => {
    if (attempt.statusCode >= 300) return rejectStatus(attempt, exchange);
    const totalBytes = expectedBytes(attempt, exchange);
    let bytes = 0;
    await writeAtomically(path, async (write) => {
      for await (const chunk of streamBody(attempt, exchange)) {
        await write(chunk);
        bytes += chunk.length;
        onProgress?.({ bytes, totalBytes });
      }
      exchange.lifetime.throwIfAborted();
    });
    const { body: _, ...head } = toResponse(attempt, exchange, undefined);
    return { ...head, path, bytes };
  };
}

function absolutePath(path: string | URL): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path === "string" && path !== "") return resolve(path);
  throw invalidOption("download needs the path of the file to write: download(url, path).");
}

/** Fills a hidden file beside `path`, and renames it once it is on disk. On any failure `path` is as it was. */
async function writeAtomically(
  path: string,
  fill: (write: (chunk: Buffer) => Promise<void>) => Promise<void>,
): Promise<void> {
  const temporary = join(dirname(path), `.download-${randomBytes(8).toString("hex")}.part`);
  const fail = (cause: Error) => Promise.reject(fileError("download to", path, cause));
  const file: FileHandle = await open(temporary, "wx").catch(fail);
  try {
    try {
      await fill((chunk) => file.appendFile(chunk).catch(fail));
      await file.sync().catch(fail);
    } finally {
      await file.close().catch(fail);
    }
    await rename(temporary, path).catch(fail);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
