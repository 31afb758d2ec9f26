import type { Enumeration, KdbValue } from "./model.js";
import { ENUMERATION, LIST } from "./types.js";

/** Gives every enumeration in a value, however deep. */
export function* enumerationsIn(value: KdbValue): Generator<Enumeration> {
  if (value.kind === "table") yield* enumerationsIn(value.flip);
  else if (value.kind === "dictionary") for (const part of [value.keys, value.values]) yield* enumerationsIn(part);
  else if (value.kind === "vector" && value.type === ENUMERATION) yield value;
  else if (value.kind === "vector" && value.type === LIST) for (const item of value.values) yield* enumerationsIn(item);
}
