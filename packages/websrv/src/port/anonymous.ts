import type { Duplex } from "node:stream";
import type { Settings } from "../settings.js";
import type { CallerCredentials } from "../types.js";

/** Milliseconds that `authenticate` has to accept a connection that is about to be closed. */
const LAST_CHANCE = 2_000;

/** Milliseconds that a new connection has to sign in before others can push it out. */
export const SIGN_IN_GRACE = 5_000;

export interface Caller {
  credentials(): CallerCredentials;
  isBusy(): boolean;
  /** Milliseconds for which it cannot be pushed out, because it may be about to sign in. */
  readonly grace: number;
}

/** Bounds the number and the idle time of the lasting connections that have not shown who they are. */
export class AnonymousConnections {
  readonly #settings: Settings;
  /** Longest idle first. */
  readonly #open = new Map<Duplex, { caller: Caller; idleSince: number }>();
  #timer: NodeJS.Timeout | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  watch(socket: Duplex, caller: Caller): void {
    const { authenticate, anonymousTimeout } = this.#settings;
    if (!authenticate || socket.destroyed) return;
    this.#open.set(socket, { caller, idleSince: performance.now() });
    socket.once("close", () => this.forget(socket));
    this.#timer ??= setInterval(() => this.#sweep(), Math.min(1_000, anonymousTimeout / 4)).unref();
    this.#sweep();
  }

  /** Notes that the connection has just been used. */
  touch(socket: Duplex): void {
    const entry = this.#open.get(socket);
    if (!entry) return;
    this.#open.delete(socket);
    this.#open.set(socket, { ...entry, idleSince: performance.now() });
  }

  forget(socket: Duplex): void {
    if (!this.#open.delete(socket) || this.#open.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #sweep(): void {
    const { maxAnonymous, anonymousTimeout } = this.#settings;
    const now = performance.now();
    for (const [socket, { caller, idleSince }] of this.#open) {
      const isCrowded = this.#open.size > maxAnonymous;
      if (!isCrowded && now - idleSince < anonymousTimeout) return;
      const allowed = isCrowded ? Math.min(caller.grace, anonymousTimeout) : anonymousTimeout;
      if (now - idleSince >= allowed && !caller.isBusy()) void this.#evict(socket, caller);
    }
  }

  /** A caller that has made no call may still have a good cookie, header or user name, so it is asked about first. */
  async #evict(socket: Duplex, caller: Caller): Promise<void> {
    const { authenticate, repeats } = this.#settings;
    const credentials = caller.credentials();
    this.forget(socket);
    const timer = setTimeout(() => socket.destroy(), LAST_CHANCE).unref();
    try {
      if (await authenticate?.(credentials)) return;
    } catch {
      // A refusal is the expected answer.
    } finally {
      clearTimeout(timer);
    }
    repeats.closed.warn("It was idle and had not signed in", "[ Transport: {} ]", credentials.transport);
    socket.destroy();
  }
}
