import type * as undici from "undici";

export function requireUndici(): Pick<typeof undici, "Agent" | "buildConnector">;
