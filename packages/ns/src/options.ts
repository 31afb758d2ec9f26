import { createOptionChecker } from "@kc/internal";
import { NamespaceError } from "./errors.js";

export const checkOptions = createOptionChecker({
  invalid: (message) => new NamespaceError("InvalidArgumentException", message),
  unknownNames: "warn",
});
