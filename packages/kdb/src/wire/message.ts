import { rule, type Rules } from "@kc/internal";
import { invalidValue, malformed, show, truncated } from "../errors.js";
import { checkMessageBytes, ItemBudget, resolveLimits, type Limits } from "../limits.js";
import { checkOptions, LIMIT_RULES, MAX_ITEMS_RULE } from "../options.js";
import { asBuffer } from "../text.js";
import { fromJs } from "../values/from-js.js";
import type { KdbValue } from "../values/model.js";
import { compress, expand, HEADER_BYTES } from "./compression.js";
import { ERROR, readObject } from "./read-object.js";
import { Reader } from "./reader.js";
import { serialise, writeObject, type Sink } from "./write-object.js";

const MESSAGE_TYPES = ["async", "sync", "response"] as const;
/** kdb+ leaves messages of up to this many bytes as they are. */
export const NEVER_COMPRESSED_BYTES = 2000;

export type MessageType = (typeof MESSAGE_TYPES)[number];

export interface DecodeOptions extends Limits {
  /**
   * The most list items, symbols and GUIDs in the whole value. Each takes far more memory than it does in a message,
   * so a server should set this. Vectors of numbers are bounded by `maxMessageBytes`. @default no limit
   */
  maxItems?: number;
}

export interface EncodeOptions extends Limits {
  /** Compress as q does: only a message of over 2,000 bytes, and only if that halves it. @default false */
  compress?: boolean;
  /** @default "async" */
  messageType?: MessageType;
}

const DECODE_RULES: Rules<DecodeOptions> = { ...LIMIT_RULES, maxItems: MAX_ITEMS_RULE };

export const ENCODE_RULES: Rules<EncodeOptions> = {
  ...LIMIT_RULES,
  compress: rule.boolean,
  messageType: rule.oneOf(...MESSAGE_TYPES),
};

export interface MessageHeader {
  littleEndian: boolean;
  messageType: MessageType;
  /** 0 for none; otherwise the original length follows, in 4 bytes (1) or 8 bytes (2). */
  compression: number;
  length: number;
}

export function readMessageHeader(bytes: Buffer, maxMessageBytes: number): MessageHeader {
  if (bytes.length < HEADER_BYTES) throw truncated(`${bytes.length} bytes are too few for a kdb+ message`);
  const messageType = MESSAGE_TYPES[bytes[1]!];
  const compression = bytes[2]!;
  if (bytes[0]! > 1 || !messageType || compression > 2) {
    throw malformed(`This is not a kdb+ message: it starts with 0x${bytes.toString("hex", 0, 3)}`);
  }
  const littleEndian = bytes[0] === 1;
  const length = bytes[3]! * 2 ** 32 + (littleEndian ? bytes.readUInt32LE(4) : bytes.readUInt32BE(4));
  if (length <= HEADER_BYTES) throw malformed(`A kdb+ message cannot be ${length} bytes long`);
  checkMessageBytes(length, maxMessageBytes);
  return { littleEndian, messageType, compression, length };
}

/** A reader at the start of a whole message's object, or of its first `wanted` bytes, decompressed if need be. */
export function openMessage(given: Uint8Array | ArrayBuffer, maxMessageBytes: number, wanted = Infinity): Reader {
  const view = given instanceof ArrayBuffer ? new Uint8Array(given) : given;
  if (!ArrayBuffer.isView(view)) throw invalidValue(`Reading a message takes bytes, not ${show(view)}`);
  const message = asBuffer(view);
  const end = HEADER_BYTES + wanted;
  const { littleEndian, compression, length } = readMessageHeader(message, maxMessageBytes);
  if (message.length !== length) {
    const fail = message.length < length ? truncated : malformed;
    throw fail(`The message has ${message.length} bytes, but its header says ${length}`);
  }
  if (compression === 0)
    return new Reader(end < length ? message.subarray(0, end) : message, HEADER_BYTES, littleEndian);
  const reader = new Reader(message, HEADER_BYTES, littleEndian);
  const plainLength = compression === 1 ? reader.count() : Number(reader.number({ array: BigInt64Array, width: 8 }));
  checkMessageBytes(plainLength, maxMessageBytes);
  return new Reader(expand(message.subarray(reader.position), plainLength, end), HEADER_BYTES, littleEndian);
}

/**
 * Reads a whole IPC message, header included. The result shares no memory with it.
 *
 * @example
 * toJs(decode(encode([1, 2]))); // [1, 2]
 */
export function decode(message: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): KdbValue {
  const checked = checkOptions("decode", options, DECODE_RULES);
  const { maxMessageBytes, maxDepth } = resolveLimits(checked);
  const reader = openMessage(message, maxMessageBytes);
  const budget = checked.maxItems === undefined ? undefined : new ItemBudget(checked.maxItems);
  const value = readObject(reader, { maxDepth, budget });
  if (reader.remaining > 0) throw malformed(`${reader.remaining} bytes follow the message's value`);
  return value;
}

const BLANK_HEADER = new Uint8Array(HEADER_BYTES);

/** Fills in the header at the start of `bytes`. */
export function writeHeader(bytes: Buffer, messageType: MessageType | undefined, length: number): Buffer {
  bytes[0] = 1;
  bytes[1] = MESSAGE_TYPES.indexOf(messageType ?? "async");
  bytes.writeUInt32LE(length, 4);
  return bytes;
}

function buildMessage(type: MessageType | undefined, maxMessageBytes: number, writeBody: (sink: Sink) => void): Buffer {
  const write = (sink: Sink) => {
    sink.bytes(BLANK_HEADER);
    writeBody(sink);
  };
  const message = serialise(write, (size) => checkMessageBytes(size, maxMessageBytes));
  return writeHeader(message, type, message.length);
}

/**
 * Writes a kdb+ value or plain JavaScript as a little-endian IPC message.
 *
 * @example
 * encode([k.symbol("upd"), k.symbol("trade"), rows], { compress: true });
 */
export function encode(value: unknown, options: EncodeOptions = {}): Buffer {
  const checked = checkOptions("encode", options, ENCODE_RULES);
  const { maxMessageBytes, maxDepth } = resolveLimits(checked);
  const object = fromJs(value);
  const message = buildMessage(checked.messageType, maxMessageBytes, (sink) => writeObject(sink, object, maxDepth));
  return (checked.compress && message.length > NEVER_COMPRESSED_BYTES && compress(message)) || message;
}

/** The response that makes a q client signal `text`. */
export function encodeError(text: string): Buffer {
  return buildMessage("response", Infinity, (sink) => {
    sink.byte(ERROR);
    sink.symbols([text.replaceAll("\0", " ")]);
  });
}
