import type * as undici from "undici";

export function requireUndici(): typeof undici;
