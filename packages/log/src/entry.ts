import { userInfo } from "node:os";
import { fillTemplate, isError, isPlain } from "@kc/internal";
import { currentContext } from "./context.js";
import type { Rank } from "./levels.js";
import { trailingError } from "./message.js";
import { isObject, read, serialized, unreadable } from "./values/kinds.js";
import type { Mask } from "./values/mask.js";
import { maySpellSecret } from "./values/secrets.js";
import { hasPreview, summaryOf } from "./values/stand-in.js";
import { MaskingPrinter, toText } from "./values/text.js";

export type Fields = ReadonlyMap<string, unknown>;
export type Serializers = ReadonlyMap<string, (value: unknown) => unknown>;

/** One call of a log method, in the form that every output starts from. */
export interface Entry {
  readonly rank: Rank;
  readonly process: string;
  user: string;
  readonly handle: number | string;
  /** With each `{}` filled in. */
  readonly message: string;
  /** The message needs no escaping or masking. Searching its parts is cheaper than searching it, which would copy them. */
  readonly isPlain: boolean;
  readonly fields: Fields | undefined;
  readonly error: Error | undefined;
  /** It knows the secrets met so far. An output scrubs them from the finished record. */
  readonly mask: Mask;
  /** What `%T` prints. Set only if the format needs it. */
  source: string;
}

/** Who is logging. */
export interface Author {
  readonly process: string;
  readonly bindings: Fields | undefined;
  readonly serializers: Serializers | undefined;
}

let systemUser: string | undefined;

export function operatingSystemUser(): string {
  try {
    return (systemUser ??= userInfo().username || "system");
  } catch {
    // A container can run as a user that has no name.
    return (systemUser = "system");
  }
}

/** A later value replaces an earlier one of the same key. */
export function addFields(fields: Fields | undefined, source: object, except?: readonly string[]): Fields | undefined {
  let merged: Map<string, unknown> | undefined;
  try {
    for (const key of Object.keys(source)) {
      const value = except?.includes(key) ? undefined : read(source, key);
      if (value !== undefined) (merged ??= new Map(fields)).set(key, value);
    }
  } catch (error) {
    merged = new Map(fields).set("fields", unreadable(error));
  }
  return merged ?? fields;
}

/** Hides the values of secret keys, and passes others through their serializers. */
function prepared(fields: Fields, serializers: Serializers | undefined, mask: Mask): Fields {
  const result = new Map(fields);
  for (const [key, value] of fields) {
    const serializer = serializers?.get(key);
    if (mask.covers(key)) result.set(key, mask.hide(value));
    else if (serializer) result.set(key, serialized(serializer, value));
  }
  return result;
}

/** The fields that a first argument gives. An array, a `Date` or a kdb+ value has none, and is printed as the message. */
function fieldsIn(value: unknown): object | undefined {
  try {
    if (!isObject(value) || Symbol.iterator in value || hasPreview(value)) return undefined;
    return value instanceof Date || value instanceof URL ? undefined : (summaryOf(value) ?? value);
  } catch {
    return undefined;
  }
}

const isHarmless = (value: unknown) => isPlain(value) && (typeof value !== "string" || !maySpellSecret(value));

const CONTEXT_KEYS = ["user", "handle"];

export function createEntry(rank: Rank, author: Author, first: unknown, args: unknown[], mask: Mask): Entry {
  const context = currentContext();
  let fields = context ? addFields(author.bindings, context, CONTEXT_KEYS) : author.bindings;
  let template = first;
  let leadingError: Error | undefined;
  const given = typeof first === "string" ? undefined : fieldsIn(first);
  if (given) {
    if (isError(first)) leadingError = first;
    else fields = addFields(fields, given);
    template = args.length > 0 && !isError(args[0]) ? (args.shift() ?? "") : "";
  }
  const lastError = trailingError(args);
  if (leadingError && lastError) fields = addFields(fields, { error: leadingError });
  const handle = context?.handle ?? 0;
  return {
    rank,
    process: author.process,
    user: toText(context?.user ?? operatingSystemUser(), mask),
    handle: typeof handle === "number" ? handle : toText(handle, mask),
    message: fillTemplate(template, args, lastError, new MaskingPrinter(mask)),
    isPlain: isHarmless(template) && args.every(isHarmless),
    fields: fields && prepared(fields, author.serializers, mask),
    error: lastError ?? leadingError,
    mask,
    source: "",
  };
}
