import { codeOf } from "./errors.js";

const CODES = ["EMFILE", "ENFILE", "ENOMEM", "Z_MEM_ERROR", "ERR_MEMORY_ALLOCATION_FAILED"];

/** Whether the process or the system has run out of open files or memory. That says nothing about the file in hand. */
export function isExhaustion(error: unknown): boolean {
  // V8 gives a failed allocation no code.
  const { message } = Object(error) as Partial<Error>;
  return CODES.includes(codeOf(error) ?? "") || message === "Array buffer allocation failed";
}
