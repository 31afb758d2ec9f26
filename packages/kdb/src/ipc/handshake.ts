import { rule, type Rules } from "@kc/internal";
import { invalidOption, overLimit } from "../errors.js";
import { checkOptions } from "../options.js";
import { asBuffer } from "../text.js";

/** Compression, timestamps, timespans and GUIDs, in messages of up to 2 GB. */
export const CAPABILITY = 3;
export const MAX_CAPABILITY = 6;

export interface HandshakeOptions {
  /** The longest handshake, which has to hold a bearer token. @default 65_536 */
  maxBytes?: number;
}

const RULES: Rules<HandshakeOptions> = { maxBytes: rule.integer(1) };

/** What a client sends first. */
export interface Handshake {
  user: string;
  password: string;
  /** What both sides support, from 0 to 3. Compression needs 1. Send this one byte to accept; close to refuse. */
  capability: number;
  /** Whatever followed the handshake: the start of the first message. */
  rest: Buffer;
}

/** For a server: reads all the bytes that a new connection has sent. `undefined` means that more are needed. */
export function readHandshake(received: Uint8Array, options: HandshakeOptions = {}): Handshake | undefined {
  const { maxBytes = 65_536 } = checkOptions("readHandshake", options, RULES);
  const bytes = asBuffer(received);
  const end = bytes.subarray(0, maxBytes).indexOf(0);
  if (end < 0) {
    if (bytes.length >= maxBytes) throw overLimit(`The handshake is over the limit of ${maxBytes} bytes`);
    return undefined;
  }
  // The oldest clients send no capability, or one of zero, which looks like the end.
  const offered = end > 0 && bytes[end - 1]! <= MAX_CAPABILITY ? bytes[end - 1]! : 0;
  const hasZeroCapability = offered === 0 && bytes.length === end + 2 && bytes[end + 1] === 0;
  const [user = "", ...password] = bytes.toString("utf8", 0, offered ? end - 1 : end).split(":");
  return {
    user,
    password: password.join(":"),
    capability: Math.min(offered, CAPABILITY),
    rest: bytes.subarray(end + (hasZeroCapability ? 2 : 1)),
  };
}

export function writeHandshake(user: string, password: string | undefined): Buffer {
  if (typeof user !== "string" || /[:\0]/.test(user))
    throw invalidOption("user must be text with no colon or zero byte");
  if (password !== undefined && (typeof password !== "string" || password.includes("\0"))) {
    throw invalidOption("password must be text with no zero byte, or a function that gives such text");
  }
  return Buffer.concat([Buffer.from(password === undefined ? user : `${user}:${password}`), Buffer.of(CAPABILITY, 0)]);
}
