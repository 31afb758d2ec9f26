import { open, readdir } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { formatDate } from "../../time/format.js";
import { instantOf } from "../../time/parse.js";
import { k } from "../../values/k.js";

/** kdb+tick ends the name of each day's log with its date, and others add an extension. */
const DATE_IN_NAME = /\d{4}\.\d\d\.\d\d(?=(\.[a-z]+)?$)/;
/** A log's count of messages lies in its header, and is all of it that changes. */
const HEADER_BYTES = 8;
const SAMPLE_BYTES = 4096;

/** The day of a log, counted from 2000, if its name tells. */
export function dayOfLog(log: string | undefined): number | undefined {
  const date = log && DATE_IN_NAME.exec(log)?.[0];
  return date && instantOf(date) !== undefined ? k.date(date).value : undefined;
}

/** The name of another day's log. */
export const logOfDay = (log: string, day: number) => log.replace(DATE_IN_NAME, formatDate(day).replaceAll("-", "."));

/** The days, in order, of the logs that lie beside this one and are named like it. */
export async function loggedDays(path: string): Promise<number[]> {
  const days = (await readdir(dirname(path))).flatMap((name) => {
    const day = dayOfLog(name);
    return day !== undefined && name === logOfDay(basename(path), day) ? [day] : [];
  });
  return days.sort((a, b) => a - b);
}

/** The first and last bytes that a log had at some size. A log only grows, so the same log always has them. */
export interface LogMark {
  size: number;
  sample: Buffer;
}

/** It gives nothing for a log that cannot be read, which is no fault until its rows are needed. */
export async function markOf(path: string, size?: number): Promise<LogMark | undefined> {
  let file;
  try {
    file = await open(path);
    size ??= (await file.stat()).size;
    const length = Math.min(size - HEADER_BYTES, SAMPLE_BYTES);
    const sample = Buffer.alloc(2 * length);
    await file.read(sample, 0, length, HEADER_BYTES);
    await file.read(sample, length, length, size - length);
    return { size, sample };
  } catch {
    return undefined;
  } finally {
    await file?.close();
  }
}
