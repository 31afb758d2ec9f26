import { statSync } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import type { ServerResponse } from "node:http";
import { join, relative, resolve, sep } from "node:path";
import { codeOf, importWithRequire, isAbsent } from "@kc/internal";
import { invalidOption, statusError } from "../errors.js";
import { checkIsRead } from "../features/page.js";
import type { MountedRequest } from "../http/mounts.js";
import { decodeEscapes, encodePath, pathOf } from "../url.js";

const INDEX_PAGE = "index.html";

export function toHome(home: string): string {
  if (statSync(home, { throwIfNoEntry: false })?.isDirectory()) {
    return resolve(home);
  }
  throw invalidOption("home", home, "the path of a folder that exists");
}

/** A leading dot covers `..` as well as hidden files. */
const isServable = (name: string) => /^[^.\\\0][^\\\0]*$/.test(name);

/** What is at a path, unless a link on the way leads out of `home` or to something hidden. */
async function find(home: string, path: string): Promise<"file" | "folder" | undefined> {
  if (!path.split("/").every(isServable)) return undefined;
  try {
    const [root, target] = await Promise.all([realpath(home), realpath(join(home, path))]);
    if (!target.startsWith(join(root, sep)) || !relative(root, target).split(sep).every(isServable)) return undefined;
    const stats = await stat(target);
    return stats.isDirectory() ? "folder" : stats.isFile() ? "file" : undefined;
  } catch (error) {
    if (isAbsent(error) || codeOf(error) === "ENAMETOOLONG" || codeOf(error) === "EACCES") return undefined;
    throw error;
  }
}

/** Links in an index page are relative, so its address must end in a slash. Returns whether it had to redirect. */
function redirectToFolder(req: MountedRequest, res: ServerResponse): boolean {
  const url = req.originalUrl ?? req.url ?? "/";
  const path = pathOf(url);
  if (path.endsWith("/")) return false;
  const location = `./${path.slice(path.lastIndexOf("/") + 1)}/${url.slice(path.length)}`;
  res.writeHead(301, { location, "content-length": "0" }).end();
  return true;
}

/** Resolves with false if `home` has no such file. */
export async function serveFile(home: string, req: MountedRequest, res: ServerResponse): Promise<boolean> {
  // Mounts take an escaped slash for part of a name, so it could otherwise step round one that guards a subfolder.
  if (/%2f/i.test(pathOf(req.url ?? ""))) return false;
  let path = decodeEscapes(pathOf(req.url ?? "/")).slice(1);
  let kind = path === "" || path.endsWith("/") ? "folder" : await find(home, path);
  const isIndex = kind === "folder";
  if (isIndex) kind = await find(home, (path = path.replace(/[^/]$/, "$&/") + INDEX_PAGE));
  if (kind !== "file") return false;
  checkIsRead(req);
  if (isIndex && redirectToFolder(req, res)) return true;

  const { default: sendFile } = await importWithRequire(() => import("send"));
  res.setHeader("x-content-type-options", "nosniff");
  // The library's own default is `public`, which would let a proxy hand a guarded file to anyone.
  if (!res.hasHeader("cache-control")) res.setHeader("cache-control", "no-cache");
  return new Promise((resolve, reject) => {
    res.once("close", () => resolve(true));
    sendFile(req, encodePath(path), { root: home, index: false })
      .on("error", (error: Error & { status: number; headers?: Record<string, string> }) => {
        reject(error.status < 500 ? statusError(error.status, undefined, error.headers) : error);
      })
      .pipe(res);
  });
}
