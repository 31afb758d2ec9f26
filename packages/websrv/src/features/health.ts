import type { Core } from "../core.js";
import { statusError } from "../errors.js";
import type { Mounts } from "../http/mounts.js";
import { contentTypes } from "../markup/content-types.js";
import { attempt } from "../maybe-async.js";
import type { HealthOptions } from "../options.js";
import { servePages } from "./page.js";

export function mountHealth({ settings, shutdown }: Core, mounts: Mounts, options: HealthOptions): void {
  const { path = "/health", ready = () => true } = options;
  const ok = () => '{"status":"ok"}';

  async function readiness(): Promise<string> {
    if (shutdown.isClosing) throw statusError(503, "The server is closing");
    // The probe is public, so the reason goes to the log alone.
    const isReady = await attempt<unknown>(ready, (error) => settings.logger.warn("Readiness check failed", error));
    if (isReady !== true) throw statusError(503, "The server is not ready");
    return ok();
  }

  const handler = servePages(contentTypes.json, { "/": readiness, "/live": ok, "/ready": readiness });
  mounts.add(path, handler, { access: "public" }, false);
}
