import { setImmediate as nextTurn } from "node:timers/promises";
import type { WebSocket } from "ws";
import { gather, isWhole, pour, type Body, type Piece, type Pieces } from "../formats/body.js";

/** Unsent bytes beyond which streams wait and no more messages are read. */
const HIGH_WATER_MARK = 1_048_576;
/** What a message that waits its turn costs in memory besides its bytes. */
const WAITING_COST = 1_024;

/** Sends a connection's messages. A large one goes in fragments, and no other message can come between those. */
export class Outbox {
  readonly #webSocket: WebSocket;
  readonly #onChange: () => void;
  /** Settles when the last message in line has gone. There is a line only behind a large message. */
  #line: Promise<void> | undefined;
  #lineBytes = 0;
  #starts: Promise<void> | undefined;

  /** @param onChange is called when `isBackedUp` may have changed. */
  constructor(webSocket: WebSocket, onChange: () => void) {
    this.#webSocket = webSocket;
    this.#onChange = onChange;
  }

  get isBackedUp(): boolean {
    return this.#webSocket.bufferedAmount + this.#lineBytes >= HIGH_WATER_MARK;
  }

  get hasLine(): boolean {
    return this.#line !== undefined;
  }

  /**
   * Gives a wait if a large reply is being sent, since a call started now would only add its result to the line. The
   * calls that wait are then let go one a turn.
   */
  readyForCall(): Promise<void> | undefined {
    if (!this.#line && !this.#starts) return undefined;
    const ready = (this.#starts ?? Promise.resolve()).then(async () => {
      await nextTurn();
      while (this.#line) await this.#line;
      if (this.#starts === ready) this.#starts = undefined;
    });
    return (this.#starts = ready);
  }

  /**
   * Resolves once the system has taken the message, or the connection is lost. It rejects only if `body` does, or if
   * `signal` aborts before a large message has begun.
   */
  send(body: Body, binary = false, signal?: AbortSignal): Promise<unknown> {
    if (!isWhole(body)) return this.#sendPieces(body, binary, signal);
    if (!this.#line) return this.#write(body, binary, true);
    return this.#joinLine(body.length + WAITING_COST, () => this.#write(body, binary, true));
  }

  async #sendPieces(pieces: Pieces, binary: boolean, signal?: AbortSignal): Promise<unknown> {
    const body = await gather(pieces);
    if (isWhole(body)) return this.send(body, binary);
    return this.#joinLine(WAITING_COST, async () => {
      signal?.throwIfAborted();
      try {
        await pour(body, (piece) => this.#write(piece, binary, false));
        await this.#write("", binary, true);
      } catch (error) {
        // Half a message cannot be taken back, so only closing tells the client that it will not be finished.
        this.#webSocket.close(1011, "A reply failed part of the way through");
        throw error;
      }
    });
  }

  #joinLine(bytes: number, work: () => Promise<unknown>): Promise<unknown> {
    const done = (this.#line ?? Promise.resolve()).then(work);
    const leave = () => {
      this.#lineBytes -= bytes;
      if (this.#line === line) this.#line = undefined;
      this.#onChange();
    };
    const line = (this.#line = done.then(leave, leave));
    this.#lineBytes += bytes;
    this.#onChange();
    return done;
  }

  #write(piece: Piece, binary: boolean, fin: boolean): Promise<boolean> {
    return new Promise((resolve) => {
      this.#webSocket.send(piece, { binary, fin }, (error) => {
        this.#onChange();
        resolve(!error);
      });
      this.#onChange();
    });
  }
}
