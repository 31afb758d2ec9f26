import { importWithRequire } from "@kc/internal";
import type { Mounts } from "../http/mounts.js";
import type { MetricsOptions } from "../options.js";
import type { Observe } from "./observe.js";
import { servePages } from "./page.js";

/** Seconds. */
const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

async function createInstruments() {
  const { Counter, Gauge, Histogram, Registry } = (await importWithRequire(() => import("prom-client"))).default;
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
    buckets: BUCKETS,
    registers,
  });
  const inFlight = new Gauge({
    name: "websrv_requests_in_flight",
    help: "Requests, calls and streams being served.",
    labelNames: ["transport"],
    registers,
  });
  return { registry, requests, durations, inFlight };
}

type Instruments = Awaited<ReturnType<typeof createInstruments>>;

export function mountMetrics(mounts: Mounts, options: MetricsOptions): Observe {
  const { path = "/metrics", access, extra = () => "" } = options;
  const loading = createInstruments();
  let loaded: Instruments | undefined;
  // If the library cannot be loaded, the page reports that.
  const ignore = () => {};
  loading.then((instruments) => (loaded = instruments), ignore);
  const record = (change: (instruments: Instruments) => void) =>
    loaded ? change(loaded) : void loading.then(change, ignore);

  const render = async () => (await (await loading).registry.metrics()) + (await extra());
  mounts.add(path, servePages(CONTENT_TYPE, { "/": render }), { access });

  return (transport) => {
    const start = performance.now();
    record(({ inFlight }) => inFlight.inc({ transport }));
    // A caller's own URL is never a label, or anyone could fill the memory with them.
    return ({ route = "unmatched", statusCode: status }) => {
      const seconds = (performance.now() - start) / 1000;
      record(({ inFlight, requests, durations }) => {
        inFlight.dec({ transport });
        requests.inc({ transport, route, status });
        durations.observe({ transport, route }, seconds);
      });
    };
  };
}
