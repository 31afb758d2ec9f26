import type { Socket } from "node:net";
import { callerLeft, statusError, type HttpError } from "../errors.js";
import { progressOf } from "../port/stalled-readers.js";
import { identityOf } from "./access.js";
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

/** Whose share a call counts against. A caller with no name is known by its address. */
interface Claim {
  readonly owner: string;
  readonly isNamed: boolean;
}

function claimOf({ principal, arrival }: Call): Claim {
  const identity = identityOf(principal);
  return {
    owner: identity ?? (arrival.socket as Partial<Socket>).remoteAddress ?? "",
    isNamed: identity !== undefined,
  };
}

function countBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): (key: unknown) => number {
  const counts = new Map<unknown, number>();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return (key) => counts.get(key) ?? 0;
}

interface Waiter extends Claim {
  readonly endWait: (refusal?: HttpError) => void;
}

interface Holder extends Claim {
  progress: number | undefined;
  slowTicks: number;
}

/** The places of one endpoint under `maxConcurrent`, and the calls that wait for one. */
class Queue {
  readonly #holders = new Map<Call, Holder>();
  /** In order of arrival. */
  readonly #waiting = new Map<Call, Waiter>();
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
    const claim = claimOf(call);
    const held = [...this.#holders.values()].filter(({ owner }) => owner === claim.owner).length;
    if (this.#hasRoomFor(claim, held)) return this.#seat(call, claim);
    if (call.signal.aborted) throw callerLeft();
    if (this.#waiting.size >= maxQueued) this.#displaceFor(claim);
    this.#timer ??= setInterval(() => this.#tick(), TICK);
    return new Promise((resolve, reject) => {
      this.#waiting.set(call, { ...claim, endWait: (refusal) => (refusal ? reject(refusal) : resolve()) });
      call.signal.addEventListener("abort", () => this.#endWait(call, callerLeft()));
    });
  }

  /** The last place is kept for a user who has none, so that one user's long calls never keep another waiting. */
  #hasRoomFor({ isNamed }: Claim, held: number): boolean {
    return this.#holders.size < this.#limit - (isNamed && held > 0 ? 1 : 0);
  }

  /** Makes room in a full queue at the cost of whoever has the most calls, or refuses the newcomer if that is they. */
  #displaceFor({ owner }: Claim): void {
    const refusal = busy(`${this.#holders.size} calls are running and ${this.#waiting.size} are waiting`);
    const callsOf = countBy([...this.#holders.values(), ...this.#waiting.values()], (claim) => claim.owner);
    let most = callsOf(owner) + 2;
    let displaced: Call | undefined;
    for (const [call, waiter] of this.#waiting) {
      if (callsOf(waiter.owner) >= most) [displaced, most] = [call, callsOf(waiter.owner)];
    }
    if (!displaced) throw refusal;
    this.#endWait(displaced, refusal);
  }

  #seat(call: Call, { owner, isNamed }: Claim): undefined {
    this.#holders.set(call, { owner, isNamed, progress: undefined, slowTicks: 0 });
    this.#noteMovement();
    call.leavePlace = () => {
      this.#holders.delete(call);
      this.#advance();
      if (this.#holders.size === 0) this.#onEmpty();
    };
  }

  #endWait(call: Call, refusal?: HttpError): void {
    this.#waiting.get(call)?.endWait(refusal);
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

  /** A free place goes to the owner who has the fewest, and among equals to the connection that has the fewest. */
  #advance(): void {
    while (this.#waiting.size > 0 && this.#holders.size < this.#limit) {
      const ofOwner = countBy(this.#holders.values(), ({ owner }) => owner);
      const ofSocket = countBy(this.#holders.keys(), ({ arrival }) => arrival.socket);
      let next: { call: Call; claim: Claim; rank: number } | undefined;
      for (const [call, claim] of this.#waiting) {
        const held = ofOwner(claim.owner);
        const rank = held * this.#limit + ofSocket(call.arrival.socket);
        if (this.#hasRoomFor(claim, held) && rank < (next?.rank ?? Infinity)) next = { call, claim, rank };
      }
      if (!next) return;
      this.#seat(next.call, next.claim);
      this.#endWait(next.call);
    }
  }

  #tick(): void {
    this.#stillTicks++;
    for (const [{ arrival }, reader] of this.#holders) {
      const progress = progressOf(arrival.socket);
      const isSlow = progress !== undefined && reader.progress !== undefined && progress - reader.progress < SLOW_BYTES;
      Object.assign(reader, isSlow ? { slowTicks: reader.slowTicks + 1 } : { progress, slowTicks: 0 });
      if (Math.min(reader.slowTicks, this.#stillTicks) < SLOW_TICKS) continue;
      // A user's download is not cut for the sake of their own next call.
      const isInTheWay = [...this.#waiting.values()].some(({ owner, isNamed }) => !isNamed || owner !== reader.owner);
      if (isInTheWay) return void arrival.socket.destroy();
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
