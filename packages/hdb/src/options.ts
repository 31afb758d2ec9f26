import { createOptionChecker } from "@kc/internal";
import { FileError } from "./errors.js";

export const invalidOption = (message: string) => new FileError("InvalidOptionException", message);

export const checkOptions = createOptionChecker(invalidOption);
