import { floorDivide } from "@kc/internal";
import { showAs } from "../show-as.js";
import { EPOCH_MS, formatTimespan, formatTimestamp, NANOS_PER_MS } from "./format.js";

const KIND = Symbol.for("@kc/kdb.nanos");

/** An instant, exact to the nanosecond. */
export class Timestamp {
  static {
    showAs(this.prototype, String);
  }

  /** Nanoseconds since 2000-01-01T00:00Z, as kdb+ counts them. */
  readonly nanos: bigint;

  constructor(nanos: bigint) {
    this.nanos = nanos;
  }

  get [KIND](): "timestamp" {
    return "timestamp";
  }

  /** Rounded down to the millisecond. */
  toDate(): Date {
    return new Date(EPOCH_MS + Number(floorDivide(this.nanos, NANOS_PER_MS)));
  }

  /** `2026-01-02T09:30:00.123456789Z` */
  toString(): string {
    return formatTimestamp(this.nanos);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** A length of time or a time of day, exact to the nanosecond. */
export class Timespan {
  static {
    showAs(this.prototype, String);
  }

  readonly nanos: bigint;

  constructor(nanos: bigint) {
    this.nanos = nanos;
  }

  get [KIND](): "timespan" {
    return "timespan";
  }

  /** The instant this long after `start`, rounded down to the millisecond. */
  toDate(start = new Date(0)): Date {
    return new Date(start.getTime() + Number(floorDivide(this.nanos, NANOS_PER_MS)));
  }

  /** `09:30:00.123456789`. The hours run past 24. */
  toString(): string {
    return formatTimespan(this.nanos);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** Recognises the two classes, also those of another copy of this package. */
export function nanosKind(value: unknown): "timestamp" | "timespan" | undefined {
  return (value as Partial<Timestamp | Timespan> | null | undefined)?.[KIND];
}
