export type ProblemKind =
  | "length-mismatch"
  | "missing-column"
  | "missing-table"
  | "type-change"
  | "truncated-file"
  | "unreadable-file"
  | "missing-domain"
  | "index-out-of-range"
  | "domain-in-segment"
  | "times-out-of-order"
  | "wrong-segment"
  | "missing-segment"
  | "incomplete-table"
  | "unfinished-replace"
  | "unserved-data"
  | "stray-bytes"
  | "unexpected-entry";

/** Something that `hdb.check` found. It is plain data, so it can be sent as JSON. */
export interface Problem {
  kind: ProblemKind;
  /** The file or folder at fault. */
  path: string;
  message: string;
  partition?: string;
  table?: string;
  column?: string;
  /** For `index-out-of-range`, this counts the indices read that lie outside the domain. For `stray-bytes`, it counts the bytes. */
  count?: number;
}

export interface CheckOptions {
  /** Compares every enumerated row with its domain, not just the last 65,536, and checks the order of times. @default false */
  deep?: boolean;
  signal?: AbortSignal;
}
