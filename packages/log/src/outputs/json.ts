import type { Logger as Pino } from "pino";
import { operatingSystemUser, type Entry } from "../entry.js";
import { loadPino } from "../lazy.js";
import { INFO, type Rank } from "../levels.js";
import type { Destination } from "../sinks/destination.js";
import type { LoggerOptions, LogStream } from "../types.js";
import { toJson } from "../values/json.js";
import { isError, isObject, read, unreadable } from "../values/kinds.js";
import { redact, type Secrets } from "../values/redact.js";
import { toText } from "../values/text.js";
import type { Output } from "./output.js";

type Serializer = (value: unknown) => unknown;

const methods = ["trace", "debug", "info", "warn", "error", "fatal"] as const;

/** A field with one of these names would replace the real value when the line is parsed, so it gets an underscore. */
const reserved = new Set(["level", "time", "msg", "processId", "user", "handle", "__proto__"]);

const unchanged: Serializer = (value) => value;

function serializersOf(pino: object | undefined): Map<string, Serializer> {
  const serializers = pino && read(pino, Symbol.for("pino.serializers"));
  return new Map(Object.entries((serializers ?? {}) as Record<string, Serializer>));
}

/** `pino.multistream` routes by a level that pino itself must set on it. */
function needsPino(destination: unknown): destination is LogStream {
  return isObject(destination) && destination[Symbol.for("pino.metadata")] === true && "streams" in destination;
}

export function jsonOutput({ pino: given, destination }: LoggerOptions, secrets: Secrets): Output {
  let rank: Rank = INFO;
  let target: Destination;
  const stream = needsPino(destination) ? destination : { write: (line: string) => target.write(rank, line) };
  const serializers = serializersOf(given);
  // Levels are judged before pino is called, but there is none that stands for an instance which is turned off.
  const level = given?.level === "silent" ? "silent" : "trace";
  // Serializers are run here, so that what they return is redacted too.
  const root = ((given as Pino | undefined) ?? loadPino()({ base: null }, stream)).child(
    {},
    { level, serializers: Object.fromEntries(["err", ...serializers.keys()].map((key) => [key, unchanged])) },
  );
  /** Outside a request the three names never change, and pino can write them once. */
  let idle: { process: string; pino: Pino } | undefined;

  function serialize(key: string, value: unknown): unknown {
    const serializer = serializers.get(key);
    try {
      return toJson(serializer ? serializer(redact(value, secrets)) : value, secrets);
    } catch (error) {
      // A serializer may be there to hide something, so only an error is written without it.
      return isError(value) ? toJson(value, secrets) : unreadable(error);
    }
  }

  function addFieldsTo(object: Record<string, unknown>, { fields, error }: Entry): object {
    for (const [key, value] of fields ?? []) {
      object[reserved.has(key) || (error && key === "err") ? `_${key}` : key] = serialize(key, value);
    }
    if (error) object.err = serialize("err", error);
    return object;
  }

  /** As in pino, an error's message stands in for a missing one. */
  function messageOf({ message, fields, error }: Entry): string {
    if (message) return message;
    const cause = error ?? fields?.get("err");
    return toText(isError(cause) ? read(cause, "message") : (fields?.get("msg") ?? ""), secrets);
  }

  return (entry, destination) => {
    const { process, user, handle } = entry;
    const isIdle = handle === 0 && user === operatingSystemUser();
    if (isIdle && idle?.process !== process) idle = { process, pino: root.child({ processId: process, user, handle }) };
    const pino = isIdle ? idle!.pino : root;
    const object = addFieldsTo(isIdle ? {} : { processId: process, user, handle }, entry);
    const message = messageOf(entry);
    rank = entry.rank;
    target = destination;
    pino[methods[rank]](object, message);
  };
}
