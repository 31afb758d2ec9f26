import { currentScope } from "@kc/internal";
import type { Registration } from "./types.js";

/** `held` is out of effect until a reload commits. */
export type RegistrationState = "live" | "held" | "disposed";

/**
 * Makes the registration of something that has just been put into effect. `onChange` hears of each later state, of
 * which `disposed` is the last. During a reload it hears `held` at once.
 */
export type Register = (onChange: (state: RegistrationState) => void) => Registration;

/** Makes the `Register` of one server. */
export function createRegister(): Register {
  const madeIn = currentScope();

  return (onChange) => {
    let current: RegistrationState = "live";
    function moveTo(state: RegistrationState): void {
      if (current !== state && current !== "disposed") onChange((current = state));
    }
    const dispose = () => moveTo("disposed");
    const scope = currentScope();
    // A server that this version of a library has made for itself ends with it, and has no earlier version to protect.
    if (!scope || scope.version === madeIn?.version) return { dispose };
    if (scope.reload && scope.reload !== madeIn?.reload) {
      moveTo("held");
      scope.reload.join({ commit: () => moveTo("live") });
    }
    scope.own(dispose);
    return { dispose };
  };
}
