import type { LogContext } from "@kc/log";
import { inContext } from "../pipeline/log-context.js";
import type { Settings } from "../settings.js";
import type { Transport } from "../types.js";

const MAX_URL_LENGTH = 200;

/** A request or call that has ended. */
export interface Ending {
  /** The endpoint's URL or the mount's path, if there was one. */
  route: string | undefined;
  method?: string | undefined;
  /** The path that was asked for, with no query. */
  url: string;
  statusCode: number;
  /** The reply began under that status, and was then cut short. */
  isBroken?: boolean;
  logContext: LogContext;
}

/** Starts timing a request or call, and returns the function that ends it. */
export type Observe = (transport: Transport) => (ending: Ending) => void;

function createAccessLog(settings: Settings): Observe {
  return (transport) => {
    const start = performance.now();
    return ({ route, method, url, statusCode, isBroken, logContext }) => {
      const what = [method, `/${url.slice(0, MAX_URL_LENGTH)}`, statusCode, isBroken && "broken"].filter(Boolean);
      const responseTime = Math.round((performance.now() - start) * 10) / 10;
      const fields = {
        transport,
        ...(method && { method }),
        ...(route && { route }),
        status: statusCode,
        responseTime,
      };
      inContext(settings, logContext, () => settings.logger.info(fields, "{}", what.join(" ")));
    };
  };
}

export function createObserver(settings: Settings, measure: Observe | undefined): Observe | undefined {
  const log = settings.accessLog ? createAccessLog(settings) : undefined;
  if (!log || !measure) return log ?? measure;
  return (transport) => {
    const ends = [measure(transport), log(transport)];
    return (ending) => ends.forEach((end) => end(ending));
  };
}
