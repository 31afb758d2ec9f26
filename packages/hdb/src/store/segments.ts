import { readFile, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { codeOf, decodeText } from "@kc/internal";
import { failedTo, FileError, show, systemError } from "../errors.js";
import { toPath } from "../paths.js";
import { toPartition, type Partition, type PartitionInput } from "./partition.js";

const MAX_PAR_BYTES = 1 << 20;

/** The absolute folder where q's `.Q.par` would put a partition, whether or not it is there. */
export async function qPar(root: string, partition: PartitionInput): Promise<string> {
  const dir = resolve(toPath(root));
  const wanted = toPartition(partition);
  await stat(dir).catch(failedTo("open", dir));
  return join(segmentFor(wanted, (await readSegments(dir)) ?? [dir]), wanted.name);
}

export function segmentFor({ value }: Partition, segments: readonly string[]): string {
  // `at` counts a negative remainder from the end, which is what q's `mod` gives.
  return segments.at(Number(value % BigInt(segments.length)))!;
}

/** The absolute folder on each line of `par.txt`, or `undefined` if there is no such file. */
export async function readSegments(root: string): Promise<string[] | undefined> {
  const path = join(root, "par.txt");
  const invalid = (reason: string) => new FileError("InvalidParFileException", `${path} ${reason}`, { path });
  let bytes: Buffer;
  try {
    if ((await stat(path)).size > MAX_PAR_BYTES) throw invalid("is over 1 MiB. It should list one folder a line");
    bytes = await readFile(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw systemError(error, "read", path);
  }
  const text = toText(bytes);
  if (text === undefined) throw invalid("is not text in UTF-8. Save it as UTF-8");

  const segments = text.split(/\r\n?|\n/).flatMap((line, index) => {
    const folder = line
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .replace(/^:/, "");
    if (/^[a-z][a-z\d]+:\/\//i.test(folder)) {
      throw invalid(`names object storage on line ${index + 1}, ${show(folder)}. Mount it, and list that folder`);
    }
    return folder === "" ? [] : [resolve(root, folder)];
  });
  if (segments.length === 0) throw invalid("lists no folders. Add one a line, or remove the file");
  return segments;
}

function toText(bytes: Buffer): string | undefined {
  try {
    // The end-of-file mark is left by DOS tools.
    // eslint-disable-next-line no-control-regex
    const text = decodeText(bytes).replace(/\x1a$/, "");
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}
