import { decodeText, isRecord, messageOf } from "@kc/internal";
import type { Grant } from "../core/types.js";
import { parseGrant, parseName, toGrant } from "./parse.js";
import { damaged, newerVersion, type Change } from "./store.js";

const VERSION = 1;
const MAX_PIECES = 64;

/**
 * The file's grants as text, in pieces of whole lines. A change cuts or adds a piece, where writing out 100,000 grants
 * afresh would hold up every request.
 */
export type Lines = readonly Buffer[];

/** A grant on each line, so that the file reads and compares well. Each begins with the comma that ends the last. */
function format(grants: readonly Grant[]): Buffer {
  return Buffer.from(grants.map((grant) => `,\n  ${JSON.stringify(grant)}`).join(""));
}

export function changeLines(lines: Lines, { added, removed }: Change): Lines {
  const kept = removed.reduce((pieces, grant) => without(pieces, format([grant])), lines);
  const pieces = [...kept, format(added)].filter((piece) => piece.length > 0);
  return pieces.length > MAX_PIECES ? [Buffer.concat(pieces)] : pieces;
}

function without(lines: Lines, line: Buffer): Lines {
  return lines.flatMap((piece) => {
    const start = piece.indexOf(line);
    return start === -1 ? [piece] : [piece.subarray(0, start), piece.subarray(start + line.length)];
  });
}

export function formatGrantsFile(lines: Lines): Buffer[] {
  const grants = lines.map((piece, index) => (index === 0 ? piece.subarray(",".length) : piece));
  return [Buffer.from(`{"version":${VERSION},"grants":[`), ...grants, Buffer.from("\n]}\n")];
}

export function parseGrantsFile(bytes: Uint8Array, path: string): Grant[] {
  const where = `The grants file ${path}`;
  function orDamaged<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (cause) {
      throw damaged(where, messageOf(cause).replace(/\.?$/, "."), { cause });
    }
  }

  const content = orDamaged((): unknown => JSON.parse(decodeText(bytes)));
  const { version: found, grants } = isRecord(content) ? content : {};
  if (typeof found === "number" && found > VERSION) throw newerVersion(where, found, VERSION);
  if (found !== VERSION) throw damaged(where, `it should have "version": ${VERSION}.`);
  if (!Array.isArray(grants)) throw damaged(where, 'it should have an array of "grants".');
  return orDamaged(() => parseStored(grants));
}

function parseStored(stored: unknown[]): Grant[] {
  const ids = new Set<string>();
  return stored.map((grant, index) => {
    const input = parseGrant(grant, `grants[${index}]`);
    const id = parseName((grant as Partial<Grant>).id, `grants[${index}].id`);
    if (ids.has(id)) throw new Error(`grants[${index}].id is also that of an earlier grant`);
    ids.add(id);
    return toGrant(id, input);
  });
}
