import { createOptionChecker } from "@kc/internal";
import { NamespaceError } from "./errors.js";

export const checkOptions = createOptionChecker((message) => new NamespaceError("InvalidArgumentException", message));
