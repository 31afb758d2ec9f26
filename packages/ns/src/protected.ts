import { inspect } from "node:util";
import { messageOf } from "@kc/internal";

/** The `isError` of a failed `protectedExecute`. */
export const pExecFailure = "PROT_EXEC_FAILED";

export interface ExecFailure {
  readonly isError: typeof pExecFailure;
  readonly errorMsg: string;
  /** Absent when `protectExecWithStack` is false. */
  readonly backtrace?: string;
  /** Whatever was thrown. */
  readonly error: unknown;
}

/** What `protectedExecute` gives for a function that returns `Result`. */
export type Protected<Result> =
  Result extends PromiseLike<infer Value> ? Promise<Value | ExecFailure> | ExecFailure : Result | ExecFailure;

const failures = new WeakSet<object>();

/** True only for a failure that `protectedExecute` made, not for an object that looks like one. */
export function isExecFailure(value: unknown): value is ExecFailure {
  return failures.has(value as object);
}

/** Reading a thrown value can throw in its turn: a getter, a revoked proxy. */
function textProperty(thrown: unknown, name: "message" | "stack"): string | undefined {
  try {
    const text = (thrown as Record<string, unknown>)[name];
    return typeof text === "string" ? text : undefined;
  } catch {
    return undefined;
  }
}

/** A value that is no error is shown in full, since `errorMsg` may be all that the caller keeps. */
function describeThrown(thrown: unknown): string {
  if (typeof thrown === "string" || textProperty(thrown, "message") !== undefined) return messageOf(thrown);
  try {
    return inspect(thrown, { customInspect: false });
  } catch {
    return messageOf(thrown);
  }
}

export function toFailure(error: unknown, withStack: boolean): ExecFailure {
  const errorMsg = describeThrown(error);
  // A value that is no Error has no stack of its own; where it was caught is the nearest thing.
  const stack = withStack && { backtrace: textProperty(error, "stack") ?? new Error(errorMsg).stack ?? "" };
  const failure: ExecFailure = { isError: pExecFailure, errorMsg, ...stack, error };
  failures.add(failure);
  return failure;
}
