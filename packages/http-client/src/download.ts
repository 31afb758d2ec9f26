import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { writeFileAtomic } from "@kc/internal";
import { fileError, invalidOption } from "./errors.js";
import type { Reader } from "./exchange.js";
import { isLabelledGzipFile } from "./gzip-file.js";
import { expectedBytes, rejectStatus, streamBody } from "./response.js";
import type { DownloadOptions } from "./types/options.js";
import type { DownloadResult } from "./types/response.js";

export function saveTo(destination: string | URL, onProgress: DownloadOptions["onProgress"]): Reader<DownloadResult> {
  const path = absolutePath(destination);
  return async (attempt, exchange) => {
    if (attempt.statusCode >= 300) return rejectStatus(attempt, exchange);
    exchange.decodes &&= !(await isLabelledGzipFile(attempt, path));
    const totalBytes = expectedBytes(attempt, exchange);
    let bytes = 0;
    let transferFailed = false;
    async function* chunks() {
      try {
        for await (const chunk of streamBody(attempt, exchange)) {
          yield chunk;
          bytes += chunk.length;
          onProgress?.({ bytes, totalBytes });
        }
        exchange.lifetime.throwIfAborted();
      } catch (error) {
        transferFailed = true;
        throw error;
      }
    }
    await writeFileAtomic(path, chunks()).catch((error: Error) => {
      throw transferFailed ? error : fileError("download to", path, error);
    });
    return { ...exchange.headOf(attempt), path, bytes };
  };
}

function absolutePath(path: string | URL): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path === "string" && path !== "") return resolve(path);
  throw invalidOption("download needs the path of the file to write: download(url, path).");
}
