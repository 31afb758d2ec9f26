import { rule, type Rules } from "@kc/internal";
import { hasCode } from "../errors.js";
import { resolveLimits, type Limits } from "../limits.js";
import { checkOptions, LIMIT_RULES } from "../options.js";
import { charsToText } from "../text.js";
import { LIST, Type } from "../values/types.js";
import { openMessage } from "./message.js";
import type { Reader } from "./reader.js";

export interface PeekCallOptions extends Pick<Limits, "maxMessageBytes"> {
  /** The most bytes of text to give. Little more than this is decompressed. @default 4096 */
  maxBytes?: number;
}

/** How a call begins. */
export interface CallHead {
  /** The symbol or string that leads a list, or that is the whole message. */
  text: string;
  /** False if `text` was cut at `maxBytes`. */
  isWhole: boolean;
  /** How many items follow in the list. It is `undefined` if the message is not a list. */
  argumentCount: number | undefined;
}

const RULES: Rules<PeekCallOptions> = { maxBytes: rule.integer(1), maxMessageBytes: LIMIT_RULES.maxMessageBytes };
/** The heads of a list and of a string, and the zero that ends a symbol. */
const FRAMING_BYTES = 13;

/**
 * For a server: tells what a message calls without decoding its arguments, so that a caller can be refused before any
 * work is done for it. It gives `undefined` for a message that does not begin with a symbol or a string.
 */
export function peekCall(message: Uint8Array, options: PeekCallOptions = {}): CallHead | undefined {
  const { maxBytes = 4096 } = checkOptions("peekCall", options, RULES);
  const reader = openMessage(message, resolveLimits(options).maxMessageBytes, maxBytes + FRAMING_BYTES);
  try {
    let type = reader.type();
    let argumentCount: number | undefined;
    if (type === LIST || type === Type.symbol) {
      reader.skip(1);
      argumentCount = reader.count() - 1;
      if (argumentCount < 0) return undefined;
      // q makes a list of nothing but symbols a symbol vector.
      type = type === LIST ? reader.type() : -type;
    }
    const length = textLength(reader, type);
    if (length === undefined) return undefined;
    const start = reader.skip(Math.min(length, maxBytes));
    const text = charsToText(reader.bytes.subarray(start, reader.position));
    return { text, isWhole: length <= maxBytes, argumentCount };
  } catch (error) {
    if (hasCode(error, "TruncatedDataException")) return undefined;
    throw error;
  }
}

function textLength(reader: Reader, type: number): number | undefined {
  if (type === -Type.char) return 1;
  if (type === Type.char) {
    reader.skip(1);
    return reader.count();
  }
  if (type !== -Type.symbol) return undefined;
  const end = reader.bytes.indexOf(0, reader.position);
  return end < 0 ? Infinity : end - reader.position;
}
