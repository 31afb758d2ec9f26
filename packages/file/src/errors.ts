import { FileError } from "@kc/hdb";
import { createFileErrors } from "@kc/internal";

// The two packages share one class, so that one `catch` serves both.
export { FileError };

export const { systemError, failedTo, keepFileError, toPath } = createFileErrors(FileError);
