import { invalidOption, invalidValue, malformed, show, truncated } from "../errors.js";
import { checkMessageBytes, resolveLimits, type Limits } from "../limits.js";
import { asBuffer } from "../text.js";
import { fromJs } from "../values/from-js.js";
import type { KdbValue } from "../values/model.js";
import { compress, expand, HEADER_BYTES } from "./compression.js";
import { ERROR, readObject } from "./read-object.js";
import { Reader } from "./reader.js";
import { serialise, writeObject, type Sink } from "./write-object.js";

const MESSAGE_TYPES = ["async", "sync", "response"] as const;
/** kdb+ leaves messages of up to this many bytes as they are. */
const NEVER_COMPRESSED_BYTES = 2000;

export type MessageType = (typeof MESSAGE_TYPES)[number];
export type DecodeOptions = Limits;

export interface EncodeOptions extends Limits {
  /** Compress as q does: only a message of over 2,000 bytes, and only if that halves it. @default false */
  compress?: boolean;
  /** @default "async" */
  messageType?: MessageType;
}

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

/** A reader at the start of a whole message's object, decompressed if need be. */
export function openMessage(message: Buffer, maxMessageBytes: number): Reader {
  const { littleEndian, compression, length } = readMessageHeader(message, maxMessageBytes);
  if (message.length !== length) {
    const fail = message.length < length ? truncated : malformed;
    throw fail(`The message has ${message.length} bytes, but its header says ${length}`);
  }
  const reader = new Reader(message, HEADER_BYTES, littleEndian);
  if (compression === 0) return reader;
  const plainLength = compression === 1 ? reader.count() : Number(reader.number({ array: BigInt64Array, width: 8 }));
  checkMessageBytes(plainLength, maxMessageBytes);
  return new Reader(expand(message.subarray(reader.position), plainLength), HEADER_BYTES, littleEndian);
}

/** Reads a whole IPC message, header included. The result shares no memory with it. */
export function decode(message: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): KdbValue {
  const limits = resolveLimits(options);
  const bytes = message instanceof ArrayBuffer ? new Uint8Array(message) : message;
  if (!ArrayBuffer.isView(bytes)) throw invalidValue(`decode takes bytes, not ${show(bytes)}`);
  const reader = openMessage(asBuffer(bytes), limits.maxMessageBytes);
  const value = readObject(reader, limits);
  if (reader.remaining > 0) throw malformed(`${reader.remaining} bytes follow the message's value`);
  return value;
}

const BLANK_HEADER = new Uint8Array(HEADER_BYTES);

function buildMessage(messageType: MessageType, maxMessageBytes: number, writeBody: (sink: Sink) => void): Buffer {
  if (!MESSAGE_TYPES.includes(messageType)) {
    throw invalidOption(`messageType is ${show(messageType)}. Use one of: ${MESSAGE_TYPES.join(", ")}`);
  }
  const write = (sink: Sink) => {
    sink.bytes(BLANK_HEADER);
    writeBody(sink);
  };
  const message = serialise(write, (size) => checkMessageBytes(size, maxMessageBytes));
  message[0] = 1;
  message[1] = MESSAGE_TYPES.indexOf(messageType);
  message.writeUInt32LE(message.length, 4);
  return message;
}

/** Writes a kdb+ value or plain JavaScript as a little-endian IPC message. */
export function encode(value: unknown, options: EncodeOptions = {}): Buffer {
  const { maxMessageBytes, maxDepth } = resolveLimits(options);
  const object = fromJs(value);
  const message = buildMessage(options.messageType ?? "async", maxMessageBytes, (sink) =>
    writeObject(sink, object, maxDepth),
  );
  return (options.compress && message.length > NEVER_COMPRESSED_BYTES && compress(message)) || message;
}

/** The response that makes a q client signal `text`. */
export function encodeError(text: string): Buffer {
  return buildMessage("response", Infinity, (sink) => {
    sink.byte(ERROR);
    sink.symbols([text.replaceAll("\0", " ")]);
  });
}
