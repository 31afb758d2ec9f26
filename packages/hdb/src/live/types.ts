import type { SubscribeOptions } from "@kc/kdb/ipc";
import type { FileError } from "../errors.js";
import type { WritePartitionOptions } from "../write/options.js";

export interface FollowOptions extends SubscribeOptions {
  /** Write each day as a partition when it has ended, with these options of `writePartition`. @default false */
  save?: boolean | WritePartitionOptions;
  /** The most bytes of rows to hold, for today and for the days that are not yet on disk. @default 2 GiB */
  maxBytes?: number;
  /** Told of each gap. Calls that need those rows fail, whether or not this is given. */
  onGap?: SubscribeOptions["onGap"];
  /** Told of each lost connection, failed attempt and failed save. */
  onError?: SubscribeOptions["onError"];
}

export interface LiveStatus {
  /** Today is whole only while this is `live`. */
  state: "live" | "catching up" | "away" | "failed" | "closed";
  /** What a call that needs today fails with. */
  error?: FileError;
  /** The tickerplant's day, such as `2026-01-02`, once it has been reached. */
  date: string | undefined;
  /** Today's tables, and when this process last got a row of each. */
  tables: { name: string; rows: number; updatedAt: Date | undefined }[];
  /** The days that have ended, and whose rows are not yet whole on disk. */
  unsaved: string[];
  /** With `save`: why one of those days could not be written. */
  saveError?: Error;
  /** What the rows of all these days take. */
  bytes: number;
}

/** A tickerplant that a database follows. */
export interface Live {
  status(): LiveStatus;
  /** Disconnects and lets the rows go, so that the database has only what is on disk. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
