import { inspect, type InspectOptions } from "node:util";
import { unreadable } from "./kinds.js";
import { redact, type Secrets } from "./redact.js";

const oneLine: InspectOptions = {
  depth: 10,
  compact: true,
  breakLength: Infinity,
  maxArrayLength: 100,
  maxStringLength: 10_000,
  colors: false,
};

/** Never throws. An error gives its stack, its own properties and its causes. */
export function toText(value: unknown, secrets: Secrets): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") return `${value}`;
  try {
    return inspect(redact(value, secrets), oneLine);
  } catch (error) {
    return unreadable(error);
  }
}
