import { decode, KdbError, toJs, type KdbValue } from "@kc/kdb";
import { peekCall } from "@kc/kdb/ipc";
import type { EndpointTable, Route } from "../endpoints/table.js";
import { statusError, type HttpError } from "../errors.js";
import { MAX_DEPTH } from "../json.js";
import { METHODS, type Method } from "../types.js";
import { envelopeUrl, queryOf } from "../url.js";
import { parseArguments } from "./literals.js";

/** What a kdb+ message calls: an endpoint's URL without its query, or a reference. */
export interface Callee {
  readonly method: Method | undefined;
  readonly name: string;
  readonly form: "url" | "reference" | "text";
}

export interface IpcRequest {
  query: string;
  /** An empty position in a call's text is `undefined`. */
  args: (KdbValue | undefined)[];
}

/** Only this much of a message is expanded or read for a caller that has not been authenticated. */
const PEEK_BYTES = 4_096;
const METHOD_PREFIX = new RegExp(`^(${METHODS.join("|")}) +`);

const isUrl = (text: string) => /^\/?[\w.~%-]+\/[^\s/]+\/\S+$/.test(text);
const isReference = (text: string) => /^[^\s[\]{}()"`;\\]+$/.test(text);
/** q's `::` alone: a header, the type 101 and the operator 0. */
const isGenericNull = (bytes: Buffer) => bytes.length === 10 && bytes[8] === 101 && bytes[9] === 0;

function notACall(): HttpError {
  return statusError(400, 'This server does not run q. Send (url;arg;...), (`.lib.fn;arg;...) or .lib.fn[1;"a"]');
}

function withRefusal<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof KdbError ? statusError(400, error.message) : error;
  }
}

/**
 * Reads no more of a message than it takes to find the endpoint. It gives nothing for `h""` and `h(::)`, with which a q
 * client waits for its async calls to finish.
 */
export function readCallee(bytes: Buffer, maxMessageBytes: number): Callee | undefined {
  const head = withRefusal(() => peekCall(bytes, { maxBytes: PEEK_BYTES, maxMessageBytes }));
  if (!head && isGenericNull(bytes)) return undefined;
  if (!head) throw notACall();
  const isList = head.argumentCount !== undefined;
  if (!isList && head.isWhole && ["", "::", ";"].includes(head.text.trim())) return undefined;
  const method = METHOD_PREFIX.exec(head.text.trim())?.[1] as Method | undefined;
  const text = head.text.trim().replace(METHOD_PREFIX, "");
  if (isUrl(text)) {
    if (!head.isWhole && !text.includes("?")) throw statusError(414, `The path is over ${PEEK_BYTES} bytes`);
    return { method, name: envelopeUrl(text), form: "url" };
  }
  const name = isList ? text : text.slice(0, Math.max(0, text.indexOf("["))).trimEnd();
  if (!isReference(name)) throw notACall();
  return { method, name, form: isList ? "reference" : "text" };
}

export function findRoute(table: EndpointTable, { name, form }: Callee): Route {
  if (form === "url") return table.routeAt(name);
  const users = table.usersOf(name);
  if (users.length === 1) return { endpoint: users[0]! };
  if (users.length === 0) throw statusError(404, "No endpoint uses that reference, and this server does not run q");
  const urls = users.map(({ row }) => row.url).join(", ");
  throw statusError(400, `Several endpoints use that reference. Call one by its URL: ${urls}`);
}

/** Decodes the whole message. `isExact` gives the literals of a call's text the very types that q would. */
export function readRequest(bytes: Buffer, { form }: Callee, maxMessageBytes: number, isExact: boolean): IpcRequest {
  const message = withRefusal(() => decode(bytes, { maxMessageBytes, maxDepth: MAX_DEPTH }));
  // q makes a list of nothing but symbols a symbol vector.
  const isList = message.kind === "vector" && (message.type === 0 || message.type === 11);
  const [head, ...args] = isList ? Array.from({ length: message.length }, (_, i) => message.at(i)!) : [message];
  const text = (toJs(head) as string).trim();
  if (form !== "text") return { query: form === "url" ? queryOf(text) : "", args };
  const literals = parseArguments(text.slice(text.indexOf("[")), isExact);
  if (!literals) throw notACall();
  return { query: "", args: literals };
}
