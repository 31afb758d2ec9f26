import type { IncomingHttpHeaders } from "node:http";
import { messageOf } from "@kc/internal";
import { HttpError, isErrorStatus, isHttpError, statusError } from "../errors.js";
import { andThen, attempt, type MaybePromise } from "../maybe-async.js";
import type { Settings } from "../settings.js";
import type { Access, Args, CallerCredentials, Transport } from "../types.js";

/** An error with a `statusCode` is how `authenticate` and `access` refuse with a reason. */
export function toRefusal(error: unknown): HttpError | undefined {
  if (isHttpError(error)) return error;
  const { statusCode, headers } = (error ?? {}) as Partial<HttpError>;
  return isErrorStatus(statusCode) ? new HttpError(statusCode, messageOf(error) || undefined, { headers }) : undefined;
}

/** Adds the user and password of HTTP Basic authentication, so that one `authenticate` serves them and IPC alike. */
export function credentialsFrom(transport: Transport, headers: IncomingHttpHeaders): CallerCredentials {
  const basic = headers.authorization && /^basic +(\S+)$/i.exec(headers.authorization)?.[1];
  if (!basic) return { transport, headers };
  return { transport, headers, ...splitUserAndPassword(Buffer.from(basic, "base64").toString()) };
}

function splitUserAndPassword(text: string): { user: string; password: string } {
  const colon = text.indexOf(":");
  return colon === -1 ? { user: text, password: "" } : { user: text.slice(0, colon), password: text.slice(colon + 1) };
}

/** The caller's principal, or a refusal. Without `authenticate` everyone passes, with no principal. */
export function identify({ authenticate, repeats }: Settings, credentials: CallerCredentials): MaybePromise<unknown> {
  if (!authenticate) return undefined;
  const answer = attempt(
    () => authenticate(credentials),
    (error) => {
      const refusal = toRefusal(error);
      if (refusal) throw refusal;
      repeats.authentication.warn("authenticate threw", "[ Transport: {} ]", credentials.transport, error);
    },
  );
  return andThen(answer, (principal) => {
    if (!principal) throw statusError(401);
    return principal;
  });
}

export function authorize(access: Access | undefined, principal: unknown, args: Args): MaybePromise<void> {
  if (typeof access !== "function") return;
  const answer = attempt(
    () => access(principal, args),
    (error) => {
      throw toRefusal(error) ?? error;
    },
  );
  return andThen(answer, (allowed) => {
    if (allowed !== true) throw statusError(403);
  });
}

/** The shape of a principal is the application's choice, so its name is looked for in the usual places. */
export function subjectOf(principal: unknown): string | undefined {
  if (typeof principal === "string") return principal;
  if (!principal) return undefined;
  const { subject, sub, user, username, name } = principal as Args;
  return [subject, sub, user, username, name].find((value) => typeof value === "string");
}

export function hasExpired(principal: unknown): boolean {
  const expiresAt = (principal as { expiresAt?: unknown } | undefined)?.expiresAt;
  return expiresAt instanceof Date && expiresAt.getTime() <= Date.now();
}
