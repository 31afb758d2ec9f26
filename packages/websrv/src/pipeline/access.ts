import type { IncomingHttpHeaders } from "node:http";
import { HandlerError, statusError, toRefusal, WebServerError } from "../errors.js";
import { andThen, attempt, type MaybePromise } from "../maybe-async.js";
import type { Settings } from "../settings.js";
import type { Access, AccessRule, Args, CallerCredentials, Transport } from "../types.js";

/** Who may call something. */
export interface Guard {
  readonly isPublic: boolean;
  /** All of these must pass. */
  readonly rules: readonly AccessRule[];
}

/** Joins the `access` of each level, such as an endpoint and its method. A level can add a rule, but never lift one. */
export function toGuard(
  { authenticate }: Pick<Settings, "authenticate">,
  name: string,
  levels: readonly (Access | undefined)[],
  invalid = (message: string) => new WebServerError("InvalidOptionException", message),
): Guard {
  const stated = levels.filter((access) => access !== undefined);
  const isPublic = stated.every((access) => access === "public");
  if (authenticate && stated.length === 0) {
    throw invalid(`${name} is missing, and the server has authenticate. Pass "public", "authenticated" or a rule.`);
  }
  if (!authenticate && !isPublic) {
    throw invalid(`${name} needs a principal, but the server has no authenticate. Give createServer one.`);
  }
  return { isPublic, rules: stated.filter((access) => typeof access === "function") };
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
      const failure = new HandlerError(500, undefined, undefined, { cause: error });
      const template = "[ Transport: {} ] [ Error id: {} ]";
      repeats.authentication.warn("authenticate threw", template, credentials.transport, failure.errorId, error);
      throw failure;
    },
  );
  return andThen(answer, (principal) => {
    if (!principal) throw statusError(401);
    return principal;
  });
}

/** What a rule threw, other than a refusal. Its caller has not been allowed, so not even `exposeErrors` shows it. */
export class RuleFailure extends Error {}

export function authorize(rules: Guard["rules"], principal: unknown, args: Args, index = 0): MaybePromise<void> {
  const rule = rules[index];
  if (!rule) return;
  const answer = attempt(
    () => rule(principal, args),
    (cause) => {
      throw toRefusal(cause) ?? new RuleFailure("The access rule threw", { cause });
    },
  );
  return andThen(answer, (allowed) => {
    if (allowed !== true) throw statusError(403);
    return authorize(rules, principal, args, index + 1);
  });
}

/** The shape of a principal is the application's choice, so its name is looked for in the usual places. */
export function subjectOf(principal: unknown): string | undefined {
  if (typeof principal === "string") return principal;
  if (!principal) return undefined;
  const { subject, sub, user, username, name } = principal as Args;
  return [subject, sub, user, username, name].find((value) => typeof value === "string");
}

const isName = (value: unknown) => typeof value === "string" || typeof value === "number" || typeof value === "bigint";

/** Tells users apart. A name may be in use at several issuers or tenants. It gives nothing if there is no name. */
export function identityOf(principal: unknown): string | undefined {
  if (principal === undefined) return undefined;
  const { issuer, iss, tenant, subject, sub, id } = principal as Args;
  const name = [principal, subject, sub, id, subjectOf(principal)].find(isName);
  return name === undefined
    ? undefined
    : JSON.stringify([issuer ?? iss, tenant, name].map((part) => isName(part) && String(part)));
}

/** Whose share of the server's memory a caller uses. Principals with no name share one, apart from the anonymous. */
export const ownerOf = (principal: unknown) => (principal === undefined ? undefined : (identityOf(principal) ?? ""));

export function hasExpired(principal: unknown): boolean {
  const expiresAt = (principal as { expiresAt?: unknown } | undefined)?.expiresAt;
  return expiresAt instanceof Date && expiresAt.getTime() <= Date.now();
}
