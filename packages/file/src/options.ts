import { createOptionChecker } from "@kc/internal";
import { FileError } from "./errors.js";

export const invalidOption = (message: string) => new FileError("InvalidOptionException", message);

/** This is for functions whose callers may rely on unknown names being let through. */
export const checkOptions = createOptionChecker({ invalid: invalidOption, unknownNames: "warn", nullIsAbsent: true });

/** This is for every other function. */
export const checkNewOptions = createOptionChecker({
  invalid: invalidOption,
  unknownNames: "refuse",
  nullIsAbsent: true,
});
