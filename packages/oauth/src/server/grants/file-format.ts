import { messageOf } from "../../errors.js";
import { isRecord } from "../../input/fields.js";
import { decodeText } from "../../storage/index.js";
import type { Grant } from "../types.js";
import { parseGrant, parseName, toGrant } from "./parse.js";
import { damaged, newerVersion, type Change } from "./store.js";

const version = 1;

/** A grant on each line, so that the file reads and compares well. Each begins with the comma that ends the last. */
export function toLines(grants: readonly Grant[]): Buffer {
  return Buffer.from(grants.map((grant) => `,\n  ${JSON.stringify(grant)}`).join(""));
}

/** Copies bytes, where writing out 100,000 grants afresh would hold up every request. */
export function changeLines(lines: Buffer, { added, removed }: Change): Buffer {
  let kept = lines;
  for (const grant of removed) {
    const line = toLines([grant]);
    const start = kept.indexOf(line);
    kept = Buffer.concat([kept.subarray(0, start), kept.subarray(start + line.length)]);
  }
  return added.length === 0 ? kept : Buffer.concat([kept, toLines(added)]);
}

export function formatGrantsFile(lines: Buffer): Buffer {
  return Buffer.concat([Buffer.from(`{"version":${version},"grants":[`), lines.subarray(1), Buffer.from("\n]}\n")]);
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
  if (typeof found === "number" && found > version) throw newerVersion(where, found, version);
  if (found !== version) throw damaged(where, `it should have "version": ${version}.`);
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
