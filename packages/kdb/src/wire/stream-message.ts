import { invalidValue } from "../errors.js";
import { checkDepth, checkMessageBytes, resolveLimits } from "../limits.js";
import { checkOptions } from "../options.js";
import { Output, PIECE_BYTES, type Steps } from "../pieces.js";
import { encodeSymbols } from "../text.js";
import { shareTime } from "../time-share.js";
import { fromJs } from "../values/from-js.js";
import type { KdbValue } from "../values/model.js";
import { LIST, simpleType, Type } from "../values/types.js";
import { compressInSteps, HEADER_BYTES } from "./compression.js";
import { ENCODE_RULES, NEVER_COMPRESSED_BYTES, writeHeader, type EncodeOptions } from "./message.js";
import { Counter, writeHead, writeObject, writeValues, writeVectorHead, type Sink } from "./write-object.js";

/** Symbols vary in width, and this is a usual one. */
const SYMBOL_BYTES = 8;

class MessageOutput extends Output implements Sink {
  symbols(names: readonly string[]): void {
    this.bytes(encodeSymbols(names));
  }
}

/** Gives `sink` what `writeObject` would, and pauses after about each piece's worth. */
function* writeInSteps(sink: Sink, root: KdbValue, maxDepth: number): Steps {
  let pausedAt = sink.position;

  function* walk(value: KdbValue, depth: number): Steps {
    checkDepth(depth, maxDepth);
    if (value.kind === "vector" && value.type !== LIST && value.domain === undefined) {
      writeVectorHead(sink, value);
      const step = PIECE_BYTES / (simpleType(value.type).width || SYMBOL_BYTES);
      for (let start = 0; start < value.length; start += step) {
        writeValues(sink, value.slice(start, start + step));
        yield;
        pausedAt = sink.position;
      }
      return;
    }
    for (const part of writeHead(sink, value)) {
      if (isSmall(part)) writeObject(sink, part, maxDepth, depth + 1);
      else yield* walk(part, depth + 1);
      if (sink.position - pausedAt < PIECE_BYTES) continue;
      yield;
      pausedAt = sink.position;
    }
  }

  yield* walk(root, 0);
}

function isSmall(value: KdbValue): boolean {
  if (value.kind !== "vector") return value.kind === "atom";
  return value.type !== LIST && value.length < (value.type === Type.char ? PIECE_BYTES : 1024);
}

/**
 * The bytes of `encode`, in pieces of about 64 KB, without holding the event loop. A value that cannot be sent is
 * refused before the first piece. The value must not change until the last piece has been taken.
 *
 * @example
 * await pipeline(streamMessage(table, { messageType: "response" }), socket, { end: false });
 */
export function streamMessage(value: unknown, options: EncodeOptions = {}): AsyncGenerator<Buffer, void, undefined> {
  return messagePieces(value, checkOptions("streamMessage", options, ENCODE_RULES));
}

async function* messagePieces(value: unknown, options: EncodeOptions): AsyncGenerator<Buffer, void, undefined> {
  const { maxMessageBytes, maxDepth } = resolveLimits(options);
  const object = fromJs(value);

  // The header states the length, so the value is walked once just to measure it.
  const measure = new Counter();
  for (const steps = writeInSteps(measure, object, maxDepth); !steps.next().done;) await shareTime();
  const length = HEADER_BYTES + measure.position;
  checkMessageBytes(length, maxMessageBytes);

  const plain = plainPieces(object, writeHeader(Buffer.alloc(HEADER_BYTES), options.messageType, length), maxDepth);
  const pieces = options.compress && length > NEVER_COMPRESSED_BYTES ? await compressed(plain, length) : plain;
  for (const piece of pieces) {
    yield piece;
    await shareTime();
  }
}

function* plainPieces(object: KdbValue, header: Buffer, maxDepth: number): Generator<Buffer, void, undefined> {
  const out = new MessageOutput();
  out.bytes(header);
  let left = header.readUInt32LE(4);
  for (let steps = writeInSteps(out, object, maxDepth), done; !done;) {
    done = steps.next().done;
    if (!done && !out.isFull) continue;
    left -= out.position;
    if (left < 0 || (done && left > 0)) throw invalidValue("The value changed while it was being sent");
    if (out.position > 0) yield out.take();
  }
}

/** A copy can reach back to any earlier byte, so compression needs the whole message in memory. */
async function compressed(plain: Iterable<Buffer>, length: number): Promise<Buffer[]> {
  const message = Buffer.allocUnsafe(length);
  let filled = 0;
  for (const piece of plain) {
    filled += piece.copy(message, filled);
    await shareTime();
  }
  const steps = compressInSteps(message);
  let step;
  while (!(step = steps.next()).done) await shareTime();
  const whole = step.value ?? message;
  const count = Math.ceil(whole.length / PIECE_BYTES);
  return Array.from({ length: count }, (_, i) => whole.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES));
}
