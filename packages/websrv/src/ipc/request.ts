import { decode, KdbError, toJs, typeName, type KdbValue } from "@kc/kdb";
import type { Signature } from "@kc/ns";
import type { Core } from "../core.js";
import type { Endpoint } from "../endpoints/endpoint.js";
import { HttpError, statusError } from "../errors.js";
import { isDictionary, maxDepth, toInteger } from "../json.js";
import { isReserved } from "../pipeline/bind.js";
import { describeSchema } from "../pipeline/json-schema.js";
import type { Args } from "../types.js";
import { envelopeUrl, parseQuery, queryOf } from "../url.js";
import { parseTextCall } from "./literals.js";

export interface IpcRequest {
  /** An endpoint's URL, or a reference. */
  target: string;
  /** One that was left out is `undefined`. */
  args: unknown[];
}

const isUrl = (text: string) => /^\/?[\w.~%-]+\/[^\s/]+\/\S+$/.test(text);
const isReference = (text: string) => /^[\w.$]+$/.test(text);

function notACall(): HttpError {
  return statusError(400, 'This server does not run q. Send (url;arg;...), (`.lib.fn;arg;...) or .lib.fn[1;"a"]');
}

/** As in JSON, so that one function and one schema serve every transport. */
function withSmallLongsAsNumbers(value: unknown): unknown {
  if (typeof value === "bigint") return toInteger(value);
  if (Array.isArray(value)) return value.map(withSmallLongsAsNumbers);
  if (value instanceof Map) return new Map(withSmallLongsAsNumbers([...value]) as [unknown, unknown][]);
  return isDictionary(value) ? Object.fromEntries(withSmallLongsAsNumbers(Object.entries(value)) as []) : value;
}

function toArgument(value: KdbValue): unknown {
  const plain = withSmallLongsAsNumbers(toJs(value));
  if (plain !== null) return plain;
  if (value.kind === "function") return undefined;
  // q's text of one space is also its null char.
  return typeName(value.type) === "char" ? " " : null;
}

function decodeMessage(bytes: Buffer, maxMessageBytes: number): KdbValue {
  try {
    return decode(bytes, { maxMessageBytes, maxDepth });
  } catch (error) {
    throw error instanceof KdbError ? statusError(400, error.message) : error;
  }
}

export function readRequest(bytes: Buffer, maxMessageBytes: number): IpcRequest {
  const message = decodeMessage(bytes, maxMessageBytes);
  // q makes a list of nothing but symbols a symbol vector.
  const isList = message.kind === "vector" && (message.type === 0 || message.type === 11);
  const [head, ...args] = isList ? Array.from({ length: message.length }, (_, i) => message.at(i)!) : [message];
  const text = toJs(head);
  if (typeof text !== "string") throw notACall();
  if (isUrl(text.trim()) || (isList && isReference(text))) return { target: text.trim(), args: args.map(toArgument) };
  const call = isList ? undefined : parseTextCall(text);
  if (!call) throw notACall();
  return { target: call.reference, args: call.args };
}

export function findEndpoint({ table }: Core, target: string): Endpoint {
  if (!isReference(target)) return table.endpointAt(envelopeUrl(target));
  const users = table.usersOf(target);
  if (users.length === 1) return users[0]!;
  if (users.length === 0) throw statusError(404, "No endpoint uses that reference, and this server does not run q");
  const urls = users.map(({ row }) => row.url).join(", ");
  throw statusError(400, `Several endpoints use that reference. Call one by its URL: ${urls}`);
}

/** Gives each argument the name of the parameter in its position. */
export function nameArguments({ target, args }: IpcRequest, { row }: Endpoint, signature: Signature): Args {
  const { parameters, destructured } = signature;
  const query = parseQuery(queryOf(target));
  if (destructured && args.length === 1 && isDictionary(args[0])) return { ...query, ...args[0] };

  const rest = parameters.at(-1)?.rest ? parameters.at(-1) : undefined;
  const named = parameters.filter((parameter) => parameter !== rest).map(({ name }) => name);
  const described = rest && destructured && row.params ? Object.keys(describeSchema(row.params).properties ?? {}) : [];
  const names = [...new Set([...named, ...described])].filter((name) => !isReserved(name));
  const given = Object.fromEntries(
    names.map((name, i) => [name, args[i]] as const).filter(([, arg]) => arg !== undefined),
  );

  const count = args.findLastIndex((arg) => arg !== undefined) + 1;
  if (count <= names.length) return { ...query, ...given };
  if (rest && !destructured) return { ...query, ...given, [rest.name]: args.slice(names.length, count) };
  // q cannot call with nothing, so its users pass a null, as in f[`].
  if (count === 1 && args[0] === null) return query;
  const detail = `Too many arguments: got ${count}, for [${names.join(";")}]`;
  throw new HttpError(422, "Invalid Parameter", { detail });
}
