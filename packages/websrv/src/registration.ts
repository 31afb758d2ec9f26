import { currentReload, HOLD, type Holdable } from "@kc/internal";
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
  const madeIn = currentReload();

  return (onChange) => {
    let current: RegistrationState = "live";
    function moveTo(state: RegistrationState): void {
      if (current !== state && current !== "disposed") onChange((current = state));
    }
    const dispose = () => moveTo("disposed");
    const reload = currentReload();
    // A server that the new version has made for itself has no earlier version to protect.
    if (reload && reload === madeIn) return { dispose };

    const registration: Registration & Holdable = {
      dispose,
      [HOLD]() {
        moveTo("held");
        return () => moveTo("live");
      },
    };
    reload?.hold(registration);
    return registration;
  };
}
