import { createTimeShare } from "@kc/internal";

/** All reads share the event loop through this. */
export const shareTime = createTimeShare();
