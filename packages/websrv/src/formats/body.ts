import { setImmediate as nextTurn } from "node:timers/promises";
import { jsonPieces, toJson } from "@kc/kdb";
import type { MaybePromise } from "../maybe-async.js";
import { isSmall } from "./size.js";
import { snapshot } from "./snapshot.js";

export type Piece = string | Uint8Array;
export type Pieces = Iterable<Piece> | AsyncIterable<Piece>;
/** A reply's bytes: whole if they are few, and otherwise made piece by piece as the reader takes them. */
export type Body = Piece | Pieces;

/** The bytes that one reply may make before other callers get a turn. */
const TURN_BYTES = 32_768;
/** A body that ends within this many bytes is sent whole, so that a failure in it is still an ordinary error. */
const WHOLE_BYTES = 262_144;

export const isWhole = (body: unknown): body is Piece => typeof body === "string" || body instanceof Uint8Array;
export const piecesOf = (body: Body): Pieces => (isWhole(body) ? [body] : body);

export function jsonOf(value: unknown): Body {
  return isSmall(value) ? toJson(value) : jsonPieces(snapshot(value));
}

async function* between(before: string, body: Body, after: string): AsyncGenerator<Piece> {
  let opening = before;
  for await (const piece of piecesOf(body)) {
    // The opening waits for the first piece, so that a body which fails at once has sent nothing.
    if (opening) yield opening;
    opening = "";
    yield piece;
  }
  if (opening + after) yield opening + after;
}

export function enclose(before: string, body: Body, after: string): Body {
  return typeof body === "string" ? before + body + after : between(before, body, after);
}

/** Joins many short texts into pieces of a useful size. */
export function* coalesce(parts: Iterable<string>): Generator<string> {
  let text = "";
  for (const part of parts) {
    if ((text += part).length < TURN_BYTES) continue;
    yield text;
    text = "";
  }
  if (text) yield text;
}

/** The whole body if it turns out to be short, or else all its pieces, of which the first have been made already. */
export async function gather(pieces: Pieces): Promise<Buffer | AsyncIterable<Piece>> {
  const iterator = Symbol.asyncIterator in pieces ? pieces[Symbol.asyncIterator]() : pieces[Symbol.iterator]();
  const made: Uint8Array[] = [];
  for (let size = 0; size < WHOLE_BYTES; size += made.at(-1)!.length) {
    const step = await iterator.next();
    if (step.done) return Buffer.concat(made);
    made.push(typeof step.value === "string" ? Buffer.from(step.value) : step.value);
  }
  const all: AsyncIterator<Piece> = {
    next: async () => (made.length > 0 ? { value: Buffer.concat(made.splice(0)) } : iterator.next()),
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
  };
  return { [Symbol.asyncIterator]: () => all };
}

/**
 * Hands each piece to `write`, which resolves when it can take more, or with false when the reader has gone. A socket
 * with a quick reader never makes its writer wait, so the turns of other callers are given here.
 */
export async function pour(pieces: Pieces, write: (piece: Piece) => MaybePromise<boolean>): Promise<void> {
  let sinceTurn = 0;
  for await (const piece of pieces) {
    if (!(await write(piece))) return;
    if ((sinceTurn += piece.length) < TURN_BYTES) continue;
    sinceTurn = 0;
    await nextTurn();
  }
}
