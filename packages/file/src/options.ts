import { createOptionChecker } from "@kc/internal";
import { FileError } from "./errors.js";

export const invalidOption = (message: string) => new FileError("InvalidOptionException", message);

/** Checks options, and only warns of an unknown name, since callers of the first release may pass one. */
export const checkOptions = createOptionChecker({ invalid: invalidOption, unknownNames: "warn", nullIsAbsent: true });

/** Checks options, and refuses an unknown name. */
export const checkNewOptions = createOptionChecker({
  invalid: invalidOption,
  unknownNames: "refuse",
  nullIsAbsent: true,
});
