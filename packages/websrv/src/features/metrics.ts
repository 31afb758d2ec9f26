import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { checkFunction, checkNoOthers } from "../check.js";
import type { Measure } from "../core.js";
import type { Mounts } from "../http/mounts.js";
import type { MetricsOptions } from "../options.js";
import { servePages } from "./page.js";

/** Seconds. */
const buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

export function mountMetrics(mounts: Mounts, options: MetricsOptions): Measure {
  const { path = "/metrics", access, extra = () => "", ...others } = options;
  checkNoOthers("metrics", others);
  checkFunction("metrics.extra", extra);
  const registry = new Registry();
  const registers = [registry];
  const requests = new Counter({
    name: "websrv_requests_total",
    help: "Requests and calls that have ended.",
    labelNames: ["transport", "route", "status"],
    registers,
  });
  const durations = new Histogram({
    name: "websrv_request_duration_seconds",
    help: "Time from the start of a request or call to its end.",
    labelNames: ["transport", "route"],
    buckets,
    registers,
  });
  const inFlight = new Gauge({
    name: "websrv_requests_in_flight",
    help: "Requests, calls and streams being served.",
    labelNames: ["transport"],
    registers,
  });

  const render = async () => (await registry.metrics()) + (await extra());
  mounts.add(path, servePages(registry.contentType, { "/": render }), { access });

  return (transport) => {
    const start = performance.now();
    inFlight.inc({ transport });
    // A caller's own URL is never a label, or anyone could fill the memory with them.
    return (route = "unmatched", status) => {
      inFlight.dec({ transport });
      requests.inc({ transport, route, status });
      durations.observe({ transport, route }, (performance.now() - start) / 1000);
    };
  };
}
