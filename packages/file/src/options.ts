import { createOptionChecker } from "@kc/internal";
import { FileError } from "./errors.js";

export const checkOptions = createOptionChecker((message) => new FileError("InvalidOptionException", message));
