import type { Socket } from "node:net";
import { LRUCache } from "lru-cache";
import type { Agent } from "undici";
import { createConnector } from "./connector.js";
import { HttpClientError } from "./errors.js";
import { Lifetime } from "./lifetime.js";
import { MAX_HEAD_BYTES, type Settings } from "./settings.js";
import type { Tls } from "./tls.js";
import { loadUndici } from "./undici.js";
import type { Target } from "./url.js";

/** How many combinations of `tls` and proxy keep their connections. */
const MAX_ROUTES = 32;

/** A client's connections and requests in flight, up to its next `close()`. */
export class Session {
  readonly #routes = new LRUCache<string, Agent>({ max: MAX_ROUTES, dispose: (agent) => void agent.close() });
  readonly #connecting = new Set<Socket>();
  readonly #streams = new Set<Lifetime>();
  #inFlight = 0;
  #onIdle: (() => void) | undefined;

  begin({ timeout, signal }: Settings): Lifetime {
    const lifetime = new Lifetime(timeout, signal);
    this.#inFlight++;
    lifetime.onEnd(this.#release);
    return lifetime;
  }

  /** A stream that the caller holds may never be read, so `close()` ends it and does not wait. */
  handOver(lifetime: Lifetime): void {
    this.#streams.add(lifetime);
    lifetime.onEnd(() => this.#streams.delete(lifetime));
    if (this.#onIdle) this.#endStreams();
  }

  route(tls: Tls | undefined, proxy: Target | undefined): Agent {
    const key = proxy ? `${tls?.id} ${proxy.site.origin} ${proxy.authorization}` : (tls?.id ?? "");
    let agent = this.#routes.get(key);
    if (!agent) {
      agent = new (loadUndici().Agent)({
        connect: createConnector(tls, proxy, this.#connecting),
        maxHeaderSize: MAX_HEAD_BYTES,
      });
      this.#routes.set(key, agent);
    }
    return agent;
  }

  async close(): Promise<void> {
    if (this.#inFlight > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
        this.#endStreams();
      });
    }
    await Promise.all([...this.#routes.values()].map((agent) => agent.destroy()));
  }

  readonly #release = (): void => {
    if (--this.#inFlight > 0) return;
    // Any socket still connecting was for a request that gave up, and would keep the process alive.
    for (const socket of this.#connecting) socket.destroy(new Error("No request is waiting for this connection"));
    this.#onIdle?.();
  };

  #endStreams(): void {
    for (const lifetime of this.#streams) {
      const message = `The client was closed while the response to ${lifetime.describe()} was streaming.`;
      lifetime.abort(new HttpClientError("ClientClosedException", message));
    }
  }
}
