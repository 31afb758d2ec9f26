import type { IncomingMessage } from "node:http";
import type { LogContext } from "@kc/log";
import { logContextOf, toRequestId } from "../pipeline/log-context.js";
import type { Settings } from "../settings.js";

const contexts = new WeakMap<IncomingMessage, LogContext>();

/** A request's log context. It is remembered only if the request has an id or a line in the access log. */
export function contextOfRequest({ requestId, accessLog }: Settings, req: IncomingMessage): LogContext {
  if (!requestId && !accessLog) return logContextOf(req.socket);
  let context = contexts.get(req);
  if (!context) contexts.set(req, (context = logContextOf(req.socket)));
  if (requestId) context.requestId ??= toRequestId(req.headers["x-request-id"]);
  return context;
}
