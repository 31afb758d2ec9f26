/** Node fires a timer that is set for any longer at once. */
export const MAX_TIMER_MS = 2_147_483_647;
