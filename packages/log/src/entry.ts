import { userInfo } from "node:os";
import { currentContext } from "./context.js";
import type { Rank } from "./levels.js";
import { isPlain } from "./line/escape.js";
import { fill, trailingError } from "./message.js";
import { isError, isObject, read, unreadable } from "./values/kinds.js";
import { isSecret, noSecrets, redacted, type Secrets } from "./values/redact.js";
import { toText } from "./values/text.js";

export type Fields = ReadonlyMap<string, unknown>;

/** One call of a log method, in the form that every output starts from. */
export interface Entry {
  readonly rank: Rank;
  readonly process: string;
  readonly user: string;
  readonly handle: number | string;
  /** With each `{}` filled in. */
  readonly message: string;
  /** The message needs no escaping. Searching its parts is cheaper than searching it, which would copy them. */
  readonly isPlain: boolean;
  readonly fields: Fields | undefined;
  readonly error: Error | undefined;
  /** What `%T` prints. Set only if the format needs it. */
  source: string;
}

/** Who is logging. */
export interface Author {
  readonly process: string;
  readonly bindings: Fields | undefined;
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

function masked(fields: Fields, secrets: Secrets): Fields {
  return new Map([...fields].map(([key, value]) => [key, isSecret(key, secrets) ? redacted : value]));
}

/** An array, a `Map` or a `Date` has no fields to give, so it is printed as the message. */
function holdsFields(value: unknown): value is object {
  try {
    return isObject(value) && !(Symbol.iterator in value) && !(value instanceof Date || value instanceof URL);
  } catch {
    return false;
  }
}

const contextKeys = ["user", "handle"];

export function createEntry(rank: Rank, author: Author, first: unknown, args: unknown[], secrets: Secrets): Entry {
  const context = currentContext();
  let fields = context ? addFields(author.bindings, context, contextKeys) : author.bindings;
  let template = first;
  let leadingError: Error | undefined;
  if (typeof first !== "string" && holdsFields(first)) {
    if (isError(first)) leadingError = first;
    else fields = addFields(fields, first);
    template = args.length > 0 && !isError(args[0]) ? (args.shift() ?? "") : "";
  }
  const lastError = trailingError(args);
  if (leadingError && lastError) fields = addFields(fields, { error: leadingError });
  const handle = context?.handle ?? 0;
  return {
    rank,
    process: author.process,
    user: toText(context?.user ?? operatingSystemUser(), secrets),
    handle: typeof handle === "number" ? handle : toText(handle, secrets),
    message: fill(template, args, lastError, secrets),
    isPlain: isPlain(template) && args.every(isPlain),
    fields: fields && secrets !== noSecrets ? masked(fields, secrets) : fields,
    error: lastError ?? leadingError,
    source: "",
  };
}
