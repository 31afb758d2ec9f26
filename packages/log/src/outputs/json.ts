import { isError, stringifyJson } from "@kc/internal";
import type { Logger as Pino } from "pino";
import { operatingSystemUser, type Entry } from "../entry.js";
import { loadPino } from "../lazy.js";
import { INFO, type Rank } from "../levels.js";
import type { Destination } from "../sinks/destination.js";
import type { LoggerOptions, LogStream, Serializer } from "../types.js";
import { scrubJson, toJson } from "../values/json.js";
import { isObject, read, serialized } from "../values/kinds.js";
import { forSerializer } from "../values/rewrite.js";
import { toText } from "../values/text.js";
import type { Output } from "./output.js";
import { PINO_LEVELS, replaceStringifier } from "./pino.js";

/** A field with one of these names would replace the real value when the line is parsed, so it gets an underscore. */
const RESERVED = new Set(["level", "time", "msg", "processId", "user", "handle", "__proto__"]);
/** A record made by a pino instance keeps its own `user` and `handle`, as pino's users expect. */
const RESERVED_BY_PINO = new Set(["level", "time", "__proto__"]);

const unchanged: Serializer = (value) => value;

function serializersOf(pino: object | undefined): Map<string, Serializer> {
  const serializers = pino && read(pino, Symbol.for("pino.serializers"));
  return new Map(Object.entries((serializers ?? {}) as Record<string, Serializer>));
}

/** `pino.multistream` routes by a level that pino itself must set on it. */
function needsPino(destination: unknown): destination is LogStream {
  return isObject(destination) && destination[Symbol.for("pino.metadata")] === true && "streams" in destination;
}

/** As in pino, an error's message stands in for a missing one. */
function headlineOf({ message, fields, error, mask }: Entry): string {
  if (message) return message;
  const cause = error ?? fields?.get("err");
  return toText(isError(cause) ? read(cause, "message") : (fields?.get("msg") ?? ""), mask);
}

/** `isForPinoFront` is for entries that a pino instance made, whose fields have been through serializers already. */
export function jsonOutput({ pino: given, destination }: LoggerOptions, isForPinoFront = false): Output {
  let rank: Rank = INFO;
  let target: Destination;
  const stream = needsPino(destination) ? destination : { write: (line: string) => target.write(rank, line) };
  const serializers = serializersOf(given);
  const reserved = isForPinoFront ? RESERVED_BY_PINO : RESERVED;
  // The level is checked before pino is called, so pino lets everything through. A silent instance stays silent.
  const level = given?.level === "silent" ? "silent" : "trace";
  // Serializers are run here, so that what they return is redacted too.
  const root = ((given as Pino | undefined) ?? loadPino()({ base: null }, stream)).child(
    {},
    { level, serializers: Object.fromEntries(["err", ...serializers.keys()].map((key) => [key, unchanged])) },
  );
  // pino's own way to write a bigint stops at five levels and 100 items.
  replaceStringifier(root, "stringifySafe", stringifyJson);
  /** Outside a request, the process, the user and the handle never change, so pino can serialise them once. */
  let idle: { process: string; pino: Pino } | undefined;

  function fieldsOf({ fields, error, mask }: Entry): Record<string, unknown> {
    const object: Record<string, unknown> = {};
    if (!fields && !error) return object;
    const convert = (key: string, value: unknown) => {
      const serializer = isForPinoFront ? undefined : serializers.get(key);
      return toJson(serializer ? serialized(serializer, forSerializer(value, mask)) : value, mask);
    };
    for (const [key, value] of fields ?? []) {
      mask.search(key);
      object[reserved.has(key) || (error && key === "err") ? `_${key}` : key] = convert(key, value);
    }
    if (error) object.err = convert("err", error);
    return object;
  }

  return (entry, destination) => {
    const { process, handle, mask } = entry;
    const fields = fieldsOf(entry);
    const message = mask.scrub(mask.search(headlineOf(entry)));
    const object = mask.hasHidden ? (scrubJson(fields, mask) as object) : fields;
    const user = mask.scrub(entry.user);
    const isIdle = !isForPinoFront && handle === 0 && user === operatingSystemUser();
    if (isIdle && idle?.process !== process) idle = { process, pino: root.child({ processId: process, user, handle }) };
    rank = entry.rank;
    target = destination;
    if (isIdle) idle!.pino[PINO_LEVELS[rank]](object, message);
    else root[PINO_LEVELS[rank]]({ processId: process, user, handle, ...object }, message);
  };
}
