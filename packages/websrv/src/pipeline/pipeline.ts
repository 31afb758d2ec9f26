import { withContext, type LogContext } from "@kc/log";
import type { AnyFunction, Signature } from "@kc/ns";
import type { EndpointRow } from "../endpoints/types.js";
import { HandlerError, isHttpError, messageOf, statusError, type HttpError } from "../errors.js";
import { attempt, isPromiseLike, type MaybePromise } from "../maybe-async.js";
import type { Settings } from "../settings.js";
import type { Args } from "../types.js";
import { authorize, hasExpired, identify, subjectOf } from "./access.js";
import { bindArguments } from "./bind.js";
import type { Call } from "./call.js";

interface Target {
  fn: AnyFunction;
  signature: Signature;
}

const noPrincipal = () => undefined;

/** The steps between a request and its function, which are the same on every transport. */
export class Pipeline {
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  inContext<Result>(context: LogContext, work: () => Result): Result {
    return this.#settings.logContext ? withContext(context, work) : work();
  }

  /** Authenticates, binds names, validates, checks access and calls. Synchronous when all of those are. */
  run(call: Call): MaybePromise<unknown> {
    const principal = this.#identify(call);
    return isPromiseLike(principal) ? principal.then((found) => this.#read(call, found)) : this.#read(call, principal);
  }

  /** Asks again whether the caller of a stream may have it. */
  async recheck(call: Call): Promise<void> {
    const { access } = call.endpoint.row;
    if (access === "public" && call.principal === undefined) return;
    const principal = await identify(this.#settings, call.credentials());
    if (hasExpired(principal)) throw statusError(401, "Token has expired");
    if (subjectOf(principal) !== subjectOf(call.principal)) throw statusError(401, "Another user has signed in");
    await authorize(access, principal, call.args ?? {});
  }

  /** What to tell the caller about anything that was thrown. An unexpected error is logged with its stack. */
  explain(error: unknown, url: string, call?: Call): HttpError {
    if (isHttpError(error)) return error;
    const { logger, exposeErrors } = this.#settings;
    const handler = call && this.#nameOf(call.endpoint.row);
    const gaveUp = call?.signal.aborted && (error as Partial<Error> | undefined)?.name === "AbortError";
    if (!gaveUp) logger.error("Handler failed [ URL: {} ] [ Handler: {} ]", url, handler ?? "none", error);
    return new HandlerError(500, "Handler Execution Failure", handler, exposeErrors ? messageOf(error) : undefined);
  }

  /** That of the function behind an endpoint, if it is defined. */
  signatureOf(row: EndpointRow): Signature | undefined {
    return this.#resolve(row)?.signature;
  }

  #identify(call: Call): MaybePromise<unknown> {
    const settings = this.#settings;
    if (!settings.authenticate) return undefined;
    const { row } = call.endpoint;
    if (row.access !== "public") return identify(settings, call.credentials());
    return this.#takesPrincipal(row) ? attempt(() => identify(settings, call.credentials()), noPrincipal) : undefined;
  }

  #takesPrincipal(row: EndpointRow): boolean {
    return this.signatureOf(row)?.parameters.some(({ name }) => name === "principal") ?? false;
  }

  #resolve({ targetFunc }: EndpointRow): Target | undefined {
    const { namespace } = this.#settings;
    try {
      const fn = namespace.resolveFunction(targetFunc);
      return { fn, signature: namespace.getFunctionSignature(fn) };
    } catch {
      return undefined;
    }
  }

  #target(row: EndpointRow): Target {
    const target = this.#resolve(row);
    if (!target) throw new HandlerError(503, undefined, this.#nameOf(row));
    if (!row.enabled) throw statusError(423);
    return target;
  }

  #nameOf({ targetFunc }: EndpointRow): string {
    if (typeof targetFunc === "string") return targetFunc;
    return this.#settings.namespace.resolveFunctionName(targetFunc) ?? (targetFunc.name || "anonymous");
  }

  // Each step calls the next itself, so that a synchronous call makes no promise and no closure.
  #read(call: Call, principal: unknown): MaybePromise<unknown> {
    call.principal = principal;
    call.logContext.user = subjectOf(principal) ?? call.logContext.user;
    call.admit();
    const { row } = call.endpoint;
    const target = this.#target(row);
    const input = call.input(target.signature);
    if (!isPromiseLike(input)) return this.#bind(call, target, input);
    // The library may have been reloaded while the body arrived, and the old version's resources released.
    return input.then((values) => this.#bind(call, this.#target(row), values));
  }

  #bind(call: Call, target: Target, input: Args): MaybePromise<unknown> {
    const args = bindArguments(target.signature, call.endpoint.row, input);
    if (!isPromiseLike(args)) return this.#authorize(call, target, args);
    return args.then((values) => this.#authorize(call, target, values));
  }

  #authorize(call: Call, target: Target, args: Args): MaybePromise<unknown> {
    call.args = args;
    const decision = authorize(call.endpoint.row.access, call.principal, args);
    if (!isPromiseLike(decision)) return this.#invoke(call, target, args);
    return decision.then(() => this.#invoke(call, target, args));
  }

  #invoke(call: Call, { fn, signature }: Target, args: Args): unknown {
    return this.#settings.namespace.executeFuncWithDict(fn, withServerValues(call, signature, args));
  }
}

function withServerValues(call: Call, { parameters }: Signature, args: Args): Args {
  let values = args;
  for (const { name, optional } of parameters) {
    if (name === "principal") values = { ...values, principal: call.principal };
    else if (name === "signal") values = { ...values, signal: call.signal };
    else if (name === "headers" && call.endpoint.row.passHeaders) {
      values = { ...values, headers: call.credentials().headers };
    }
    // Only `params` can have let a required one through without a value, by calling it optional.
    else if (!optional && !Object.hasOwn(values, name)) values = { ...values, [name]: undefined };
  }
  return values;
}
