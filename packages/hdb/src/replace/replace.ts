import { stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { recoverFolder, rule, type Rules } from "@kc/internal";
import { failedTo, FileError } from "../errors.js";
import { checkOptions } from "../options.js";
import { isWithin, toPath } from "../paths.js";
import { destinationOf } from "./destination.js";
import { checkSymbolsKeepMeaning } from "./meaning.js";
import { moveOver } from "./move.js";

export interface ReplaceOptions {
  /**
   * The root of the database that the target is in. Give it when the source has a sym file of its own and the target is
   * in a segment outside that root. @default found from the target's path
   */
  root?: string;
}

const RULES: Rules<ReplaceOptions> = { root: rule.text };

/**
 * Moves a file or folder over `target`, which need not exist. Links are followed. If the process is killed at any
 * point, the old or the new content is whole on disk, and `recover` puts it in place. It refuses to move enumerated
 * columns under a sym file that would give them other symbols.
 *
 * @example
 * await replace("reports.new", "reports");
 */
export async function replace(source: string, target: string, options: ReplaceOptions = {}): Promise<void> {
  const { root } = checkOptions("replace", options, RULES);
  const [from, to] = await checkedPaths(toPath(source), toPath(target));
  // Someone else's leftovers must not block this call. `recover` and `hdb.check` report them.
  for (const folder of new Set([dirname(to), dirname(from)])) await recoverFolder(folder);
  await checkSymbolsKeepMeaning({
    sources: [resolve(toPath(source)), from],
    targets: [resolve(toPath(target)), to],
    root: root && resolve(toPath(root)),
  });
  await moveOver(from, to);
}

async function checkedPaths(source: string, target: string): Promise<[string, string]> {
  const sourceStats = await stat(source, { bigint: true }).catch(failedTo("move", source));
  const [from, to] = await Promise.all([destinationOf(source), destinationOf(target)]);
  const targetStats = await stat(to, { bigint: true }).catch(() => undefined);
  const same = targetStats?.dev === sourceStats.dev && targetStats.ino === sourceStats.ino;
  if (same || isWithin(from, to) || isWithin(to, from)) {
    const reason = same ? "they are the same" : "one is inside the other";
    throw new FileError("PathsOverlapException", `Cannot move ${source} over ${target}: ${reason}`, { path: target });
  }
  return [from, to];
}
