import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { callerLeft, statusError, type HttpError } from "../errors.js";
import { progressOf } from "../port/stalled-readers.js";
import type { Call } from "./call.js";

const DEFAULT_MAX_QUEUED = 100;
/** Milliseconds between looks at a queue. */
const TICK = 1_000;
/** A reader that takes less than `SLOW_BYTES` in `SLOW_TICKS` is cut, if the queue has stood still for as long. */
const SLOW_TICKS = 5;
const SLOW_BYTES = 1_048_576;
/** Large replies share one thread and so end together. While they are being sent, a queue waits this many times as long. */
const PATIENCE_WHILE_SENDING = 10;

const busy = (detail: string) => statusError(503, detail, { "retry-after": "1" });

interface Reader {
  progress: number | undefined;
  slowTicks: number;
}

/** The places of one endpoint under `maxConcurrent`, and the calls that wait for one. */
class Queue {
  readonly #holders = new Map<Call, Reader>();
  /** In order of arrival, each with the function that ends its wait. */
  readonly #waiting = new Map<Call, (refusal?: HttpError) => void>();
  readonly #maxStill: number;
  readonly #onEmpty: () => void;
  #limit = 0;
  #stillTicks = 0;
  /** The last tick at which the holders had sent another `SLOW_BYTES`, and their total at that tick. */
  #sent = { bytes: 0, atTick: 0 };
  #timer: NodeJS.Timeout | undefined;

  constructor(maxStill: number, onEmpty: () => void) {
    this.#maxStill = maxStill;
    this.#onEmpty = onEmpty;
  }

  enter(call: Call, limit: number): Promise<void> | undefined {
    const { maxQueued = DEFAULT_MAX_QUEUED } = call.endpoint.row;
    this.#limit = limit;
    this.#advance();
    if (this.#holders.size < limit) return this.#seat(call);
    if (call.signal.aborted) throw callerLeft();
    if (this.#waiting.size >= maxQueued) throw busy(`${limit} calls are running and ${maxQueued} are waiting`);
    this.#timer ??= setInterval(() => this.#tick(), TICK);
    return new Promise((resolve, reject) => {
      this.#waiting.set(call, (refusal) => (refusal ? reject(refusal) : resolve()));
      call.signal.addEventListener("abort", () => this.#endWait(call, callerLeft()));
    });
  }

  #seat(call: Call): undefined {
    this.#holders.set(call, { progress: undefined, slowTicks: 0 });
    this.#noteMovement();
    call.leavePlace = () => {
      this.#holders.delete(call);
      this.#advance();
      if (this.#holders.size === 0) this.#onEmpty();
    };
  }

  #endWait(call: Call, refusal?: HttpError): void {
    this.#waiting.get(call)?.(refusal);
    this.#waiting.delete(call);
    if (this.#waiting.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#noteMovement();
  }

  #noteMovement(): void {
    this.#stillTicks = 0;
    this.#sent = { bytes: 0, atTick: 0 };
  }

  /** A connection that has no place goes first, so that one with many calls does not keep out the others. */
  #advance(): void {
    while (this.#waiting.size > 0 && this.#holders.size < this.#limit) {
      const seated = new Set<Duplex>(Array.from(this.#holders.keys(), ({ arrival }) => arrival.socket));
      const calls = [...this.#waiting.keys()];
      const next = calls.find(({ arrival }) => !seated.has(arrival.socket)) ?? calls[0]!;
      this.#seat(next);
      this.#endWait(next);
    }
  }

  #tick(): void {
    this.#stillTicks++;
    for (const [{ arrival }, reader] of this.#holders) {
      const progress = progressOf(arrival.socket);
      const isSlow = progress !== undefined && reader.progress !== undefined && progress - reader.progress < SLOW_BYTES;
      Object.assign(reader, isSlow ? { slowTicks: reader.slowTicks + 1 } : { progress, slowTicks: 0 });
      if (Math.min(reader.slowTicks, this.#stillTicks) >= SLOW_TICKS) return void arrival.socket.destroy();
    }
    if (!this.#hasWaitedTooLong()) return;
    const refusal = busy(`No call has ended in ${this.#stillTicks * TICK} ms`);
    for (const call of [...this.#waiting.keys()]) this.#endWait(call, refusal);
  }

  #hasWaitedTooLong(): boolean {
    let bytes = 0;
    for (const { arrival } of this.#holders.keys()) bytes += (arrival.socket as Partial<Socket>).bytesWritten ?? 0;
    if (bytes - this.#sent.bytes >= SLOW_BYTES) this.#sent = { bytes, atTick: this.#stillTicks };
    const quietTicks = this.#stillTicks - this.#sent.atTick;
    return Math.max(quietTicks, this.#stillTicks / PATIENCE_WHILE_SENDING) * TICK >= this.#maxStill;
  }
}

/** Keeps each endpoint's calls within its `maxConcurrent`. Places go by URL, so that a reload does not double them. */
export class Places {
  readonly #queues = new Map<string, Queue>();
  readonly #maxStill: number;

  /** @param maxStill the milliseconds that a queue may stand still before its calls are refused. */
  constructor(maxStill: number) {
    this.#maxStill = maxStill;
  }

  /** Gives the call a place, at once if one is free. The call must then use `leavePlace`. */
  enter(call: Call, limit: number): Promise<void> | undefined {
    const { url } = call.endpoint.row;
    let queue = this.#queues.get(url);
    if (!queue) this.#queues.set(url, (queue = new Queue(this.#maxStill, () => this.#queues.delete(url))));
    return queue.enter(call, limit);
  }
}
