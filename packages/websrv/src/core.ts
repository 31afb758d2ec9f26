import type { EndpointTable } from "./endpoints/table.js";
import type { Observe } from "./features/observe.js";
import type { Origins } from "./http/origins.js";
import type { Pipeline } from "./pipeline/pipeline.js";
import type { RateLimit } from "./pipeline/rate-limit.js";
import type { AnonymousConnections } from "./port/anonymous.js";
import type { Shutdown } from "./port/shutdown.js";
import type { StalledReaders } from "./port/stalled-readers.js";
import type { UnfinishedBodies } from "./port/unfinished.js";
import type { Settings } from "./settings.js";

/** What the transports share. */
export interface Core {
  readonly settings: Settings;
  readonly table: EndpointTable;
  readonly pipeline: Pipeline;
  readonly origins: Origins;
  readonly shutdown: Shutdown;
  readonly stalledReaders: StalledReaders;
  readonly anonymous: AnonymousConnections;
  readonly unfinished: UnfinishedBodies;
  readonly rateLimit: RateLimit | undefined;
  readonly observe: Observe | undefined;
}
