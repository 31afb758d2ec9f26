import { createTimeShare } from "@kc/internal";

/** Long work awaits this between its steps. Awaiting alone never lets timers or sockets run, but this does. */
export const shareTime = createTimeShare();
