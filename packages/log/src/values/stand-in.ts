import { EventEmitter } from "node:events";
import type { ClientRequest, IncomingMessage, ServerResponse } from "node:http";
import { Stream } from "node:stream";
import { hasMethod, nodeNet, PREVIEW } from "@kc/internal";

/** What is logged in place of an object whose own properties are no use to a reader. Any other is returned as it is. */
export function standInFor(value: object): unknown {
  return hasPreview(value) ? value[PREVIEW]() : (summaryOf(value) ?? value);
}

/** @kc/kdb's values have this method, so that they read well here with no edge between the packages. */
export function hasPreview(value: object): value is { [PREVIEW](): unknown } {
  return hasMethod(value, PREVIEW);
}

/**
 * A few facts about one of Node's network objects, each of which leads to all the others and to their raw headers.
 * Requests and responses are known by shape, so that those of HTTP/2 and of test tools count too.
 */
export function summaryOf(value: object): object | undefined {
  // fastify wraps Node's request and response, in objects that also lead to the whole application.
  const inner = "raw" in value && "log" in value ? value.raw : value;
  const facts = inner instanceof EventEmitter && factsOf(inner as EventEmitter);
  if (!facts) return undefined;
  const known = Object.entries(facts).filter(([, fact]) => fact != null && fact !== "");
  return { type: value.constructor.name, ...Object.fromEntries(known) };
}

function factsOf(value: EventEmitter): object | undefined {
  const { Server, Socket } = nodeNet();
  if (value instanceof Socket) {
    const { remoteAddress, remotePort, localPort } = value;
    return { remoteAddress, remotePort, localPort };
  }
  if (value instanceof Server) return { address: value.address() };
  const isAgent = "freeSockets" in value;
  if (isAgent) return {};
  if (!(value instanceof Stream)) return undefined;
  if ("httpVersion" in value && "headers" in value) {
    const { method, url, statusCode, socket } = value as Partial<IncomingMessage>;
    return { method, url: withoutQuery(url), statusCode, remoteAddress: socket?.remoteAddress };
  }
  if (!hasMethod(value, "setHeader")) return undefined;
  // axios wraps the real request in one that follows redirects.
  const outgoing = "_currentRequest" in value ? value._currentRequest : value;
  const { method, host, path, statusCode } = Object(outgoing) as Partial<ClientRequest & ServerResponse>;
  return { method, host, path: withoutQuery(path), statusCode };
}

/** A query can hold a key. */
const withoutQuery = (url: string | undefined) => url?.split("?", 1)[0];
