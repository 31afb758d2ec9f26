import { stat } from "node:fs/promises";
import { codeOf } from "@kc/internal";
import type { Attribute } from "@kc/kdb";
import { readCompression, type KdbFile } from "@kc/kdb/disk";
import { Q } from "../kernels/types.js";
import { FileError } from "../errors.js";
import { toPath } from "../paths.js";
import { asFileError, readColumnNames, withColumn, withKdbFile } from "./files.js";

export interface Summary {
  /** q's type number. Every enumeration is 20, and a splayed table is 98. */
  type: number;
  attribute: Attribute | undefined;
  length: number;
}

type Header = Pick<KdbFile, "type" | "attribute" | "domain" | "length">;

async function withHeader<T>(input: string, use: (header: Header) => T | Promise<T>): Promise<T> {
  const path = toPath(input);
  try {
    return await withKdbFile(path, use);
  } catch (error) {
    const isFolder = codeOf(error) === "FileIsNotKdbDataException" && (await stat(path).catch(() => {}))?.isDirectory();
    if (!isFolder) throw error;
  }
  const names = await readColumnNames(path);
  if (!names) {
    const message = `${path} is a folder with no .d file, so it is not a splayed table`;
    throw new FileError("FileIsNotKdbDataException", message, { path });
  }
  const length = async () => (names[0] === undefined ? 0 : withColumn(path, names[0], (column) => column.length));
  return use({ type: Q.table, attribute: undefined, domain: undefined, length });
}

/** What q's `type` gives for a file or a splayed table. */
export function getType(path: string): Promise<number> {
  return withHeader(path, ({ type }) => type);
}

/** What q's `count` gives. The count in a header can be stale, so the file's size decides where it can. */
export function getLength(path: string): Promise<number> {
  return withHeader(path, (header) => header.length());
}

/** What q's `attr` gives. */
export function getAttribute(path: string): Promise<Attribute | undefined> {
  return withHeader(path, ({ attribute }) => attribute);
}

export function getSummary(path: string): Promise<Summary> {
  return withHeader(path, async (header) => ({
    type: header.type,
    attribute: header.attribute,
    length: await header.length(),
  }));
}

/** The name of an enumeration's domain, or `undefined` for plain symbols. Any other type is an error. */
export function getSymEnumerationTarget(path: string): Promise<string | undefined> {
  return withHeader(path, ({ type, domain }) => {
    if (domain !== undefined || Math.abs(type) === Q.symbol) return domain;
    const message = `${toPath(path)} has type ${type}, which is neither an enumeration nor symbols`;
    throw new FileError("FileIsNotAnEnumerationException", message, { path: toPath(path) });
  });
}

/** Whether kdb+ compressed the file. False for any other file, such as one that gzip made. */
export async function isCompressed(file: string): Promise<boolean> {
  const compression = await readCompression(toPath(file)).catch(asFileError);
  return compression !== undefined && compression.algorithm > 0;
}
