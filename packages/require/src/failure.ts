import { isError, messageOf } from "@kc/internal";
import { RequireError } from "./errors.js";
import { SourceError, type Sources } from "./modules/source.js";

export type Phase = "load" | "init";

interface Place {
  library: string;
  phase: Phase;
  /** The file that was loading, or that exports `init`. */
  file: string;
}

const CODES = { load: "LibraryLoadException", init: "LibraryInitFailedException" } as const;
const VERBS = { load: "load", init: "initialise" } as const;

/** The innermost frame that is in one of the files. */
export function locate(thrown: unknown, files: readonly string[]): { file: string; line?: number } | undefined {
  if (thrown instanceof SourceError) return thrown;
  const stack = isError(thrown) ? String(thrown.stack) : "";
  for (const frame of stack.split("\n").filter((line) => line.trimStart().startsWith("at "))) {
    for (const file of files) {
      const line = /^\d+/.exec(frame.split(`${file}:`)[1] ?? "")?.[0];
      if (line) return { file, line: Number(line) };
    }
  }
  return undefined;
}

export function failure({ library, phase, file: running }: Place, cause: unknown, sources: Sources): RequireError {
  // A cycle or a timeout already names every library on the way.
  if (cause instanceof RequireError && cause.chain) return cause;
  const { file, line } = locate(cause, [...sources.keys()]) ?? { file: running };
  const message = `The library '${library}' failed to ${VERBS[phase]} at ${file}${line ? `:${line}` : ""}`;
  const isMissing = cause instanceof RequireError && cause.code === "MissingDependencyException";
  return new RequireError(isMissing ? cause.code : CODES[phase], `${message}: ${messageOf(cause)}`, {
    cause,
    library,
    file,
    line,
  });
}

export function timeout({ library, phase, file }: Place, chain: readonly string[], ms: number): RequireError {
  const problem = `The library '${library}' timed out after ${ms} ms`;
  const details = `[ Phase: ${phase} ] [ File: ${file} ] [ Chain: ${chain.join(" -> ")} ]`;
  const remedy = "Look for a promise that never settles, or raise initTimeout.";
  return new RequireError(CODES[phase], `${problem} ${details}. ${remedy}`, { library, file, chain });
}

export function cycle(chain: readonly string[]): RequireError {
  const remedy = "Move what they share into another library, or call lib() later, inside the function that needs it.";
  const message = `Libraries wait on each other: ${chain.join(" -> ")}. ${remedy}`;
  return new RequireError("LibraryCycleException", message, { chain });
}
