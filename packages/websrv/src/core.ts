import type { EndpointTable } from "./endpoints/table.js";
import type { Origins } from "./http/origins.js";
import type { Pipeline } from "./pipeline/pipeline.js";
import type { RateLimit } from "./pipeline/rate-limit.js";
import type { Shutdown } from "./port/shutdown.js";
import type { StalledReaders } from "./port/stalled-readers.js";
import type { Settings } from "./settings.js";
import type { Transport } from "./types.js";

/** Starts timing a request. The function returned takes the endpoint's URL or the mount's path, and the status. */
export type Measure = (transport: Transport) => (route: string | undefined, statusCode: number) => void;

/** What the transports share. */
export interface Core {
  readonly settings: Settings;
  readonly table: EndpointTable;
  readonly pipeline: Pipeline;
  readonly origins: Origins;
  readonly shutdown: Shutdown;
  readonly stalledReaders: StalledReaders;
  readonly rateLimit: RateLimit | undefined;
  readonly measure: Measure | undefined;
}
