import type { Rules } from "@kc/internal";
import Denque from "denque";
import { resolveLimits, type Limits } from "../limits.js";
import { checkOptions, LIMIT_RULES } from "../options.js";
import { asBuffer } from "../text.js";
import { HEADER_BYTES } from "../wire/compression.js";
import { readMessageHeader, type MessageHeader, type MessageType } from "../wire/message.js";

export type FramerOptions = Pick<Limits, "maxMessageBytes">;

export interface Frame {
  messageType: MessageType;
  /** The whole message, ready for `decode`. */
  bytes: Buffer;
}

/** Cuts a stream into messages, however it was split or joined on the way. */
export interface Framer {
  /** Adds bytes, which must not be changed afterwards. */
  push(chunk: Uint8Array): void;
  /** The next whole message, if there is one. Throws on a bad or oversized header, after which the stream is lost. */
  read(): Frame | undefined;
  /** How many bytes were pushed and have not been read. */
  readonly buffered: number;
}

const RULES: Rules<FramerOptions> = { maxMessageBytes: LIMIT_RULES.maxMessageBytes };
const EMPTY: Buffer = Buffer.alloc(0);

export function createFramer(options: FramerOptions = {}): Framer {
  const { maxMessageBytes } = resolveLimits(checkOptions("createFramer", options, RULES));
  const chunks = new Denque<Buffer>();
  let chunk = EMPTY;
  let buffered = 0;
  let header: MessageHeader | undefined;
  // A message that spans chunks is gathered here.
  let partial = EMPTY;
  let filled = 0;

  /** Whether `partial` could be brought up to `length` bytes. */
  function gather(length: number): boolean {
    while (filled < length) {
      if (chunk.length === 0) chunk = chunks.shift() ?? EMPTY;
      const count = Math.min(chunk.length, length - filled);
      if (count === 0) return false;
      if (filled + count > partial.length) {
        // Grown as bytes arrive, so that a header alone cannot claim memory.
        const larger = Buffer.allocUnsafe(Math.min(length, (filled + count) * 2));
        partial.copy(larger, 0, 0, filled);
        partial = larger;
      }
      filled += chunk.copy(partial, filled, 0, count);
      chunk = chunk.subarray(count);
    }
    return true;
  }

  function finish(bytes: Buffer, { messageType }: MessageHeader): Frame {
    [header, partial, filled] = [undefined, EMPTY, 0];
    buffered -= bytes.length;
    return { messageType, bytes };
  }

  return {
    get buffered() {
      return buffered;
    },
    push(bytes) {
      if (bytes.length > 0) chunks.push(asBuffer(bytes));
      buffered += bytes.length;
    },
    read() {
      if (chunk.length === 0) chunk = chunks.shift() ?? EMPTY;
      if (filled === 0 && chunk.length >= HEADER_BYTES) {
        header = readMessageHeader(chunk, maxMessageBytes);
        if (header.length <= chunk.length) {
          const bytes = chunk.subarray(0, header.length);
          chunk = chunk.subarray(header.length);
          return finish(bytes, header);
        }
      }
      if (!gather(HEADER_BYTES)) return undefined;
      header ??= readMessageHeader(partial, maxMessageBytes);
      return gather(header.length) ? finish(partial, header) : undefined;
    },
  };
}
