import { inspect, type InspectOptions } from "node:util";
import { isError, unreadable } from "./kinds.js";
import { redact, type Secrets } from "./redact.js";

const oneLine: InspectOptions = {
  depth: 10,
  compact: true,
  breakLength: Infinity,
  maxArrayLength: 100,
  maxStringLength: 10_000,
  colors: false,
};

/** On one line, an error would start with a brace. */
const stackFirst: InspectOptions = { ...oneLine, compact: 3 };

/** Never throws. An error gives its stack, its own properties and its causes. */
export function toText(value: unknown, secrets: Secrets): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") return `${value}`;
  try {
    return inspect(redact(value, secrets), isError(value) ? stackFirst : oneLine);
  } catch (error) {
    return unreadable(error);
  }
}
