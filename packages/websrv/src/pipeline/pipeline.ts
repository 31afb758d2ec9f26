import { isPromiseLike, messageOf } from "@kc/internal";
import type { Endpoint } from "../endpoints/endpoint.js";
import { callerLeft, HandlerError, isHttpError, statusError, type HttpError } from "../errors.js";
import { andThen, attempt, type MaybePromise } from "../maybe-async.js";
import type { Settings } from "../settings.js";
import type { Args, CallerCredentials } from "../types.js";
import { authorize, hasExpired, identify, identityOf, RuleFailure, subjectOf } from "./access.js";
import { runAround, type Outcome } from "./around.js";
import { bindArguments, withServerValues } from "./bind.js";
import type { Call } from "./call.js";
import { checkResult } from "./check-result.js";
import { Places } from "./places.js";
import { discard } from "./sources.js";
import { Targets, type Target } from "./target.js";
import { withinTimeout } from "./timeout.js";

/** How often a call begins again because its library was reloaded. After that it keeps the version that it has. */
const MAX_RESTARTS = 3;

/** Milliseconds that a body may take to arrive before its sender is authenticated again. */
const FRESH = 1_000;

const noPrincipal = () => undefined;

function deliver(call: Call, result: unknown): MaybePromise<Outcome> {
  const sending = call.deliver(result);
  return isPromiseLike(sending) ? sending.then(() => ({ result })) : { result };
}

function leave({ leavePlace, unfinished }: Call): void {
  if (unfinished) unfinished.then(leavePlace, leavePlace ?? (() => {}));
  else leavePlace?.();
}

function isPublic({ operations }: Endpoint): boolean {
  return [...operations.values()].every(({ guard }) => guard.isPublic);
}

/** The steps between a request and its reply, which are the same on every transport. */
export class Pipeline {
  readonly targets: Targets;
  readonly #settings: Settings;
  readonly #places: Places;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#places = new Places(settings.requestTimeout);
    this.targets = new Targets(settings);
  }

  /**
   * Authenticates, binds names, validates, checks access, takes a place, calls and answers. It is synchronous when all
   * of those are, and it never fails.
   */
  serve(call: Call): MaybePromise<unknown> {
    this.#pin(call);
    const { around } = this.#settings;
    if (!around) return this.#answer(call, () => this.#run(call));
    return runAround(around, call, {
      identify: () => andThen(this.#identify(call), (principal) => this.#signIn(call, principal)),
      proceed: () => this.#resume(call, () => this.#read(call)),
      answer: (work) => this.#answer(call, work),
      logger: this.#settings.logger,
    });
  }

  /** Asks again whether the caller may have a call that has waited, or a stream that goes on. */
  async recheck(call: Call, credentials = call.latestCredentials()): Promise<void> {
    if (call.principal === undefined) return;
    await this.#identifyAgain(call, credentials);
    await authorize(call.operation!.guard.rules, call.principal, call.args!);
  }

  /** What to tell the caller about anything that was thrown. An unexpected error is logged with its stack. */
  explain(thrown: unknown, url: string, call?: Call): HttpError {
    if (isHttpError(thrown)) return thrown;
    const { logger, exposeErrors } = this.#settings;
    const cause = thrown instanceof RuleFailure ? thrown.cause : thrown;
    const handler = call?.operation && this.targets.nameOf(call.operation);
    const detail = exposeErrors && !(thrown instanceof RuleFailure) ? messageOf(cause) : undefined;
    const error = new HandlerError(500, "Handler Execution Failure", handler, { detail, cause });
    const gaveUp = call?.signal.aborted && (cause as Partial<Error> | undefined)?.name === "AbortError";
    const template = "Handler failed [ URL: {} ] [ Handler: {} ] [ Error id: {} ]";
    if (!gaveUp) logger.error(template, url, handler ?? "none", error.errorId, cause);
    return error;
  }

  async #identifyAgain(call: Call, credentials: CallerCredentials): Promise<void> {
    if (call.principal === undefined) return;
    const principal = await identify(this.#settings, credentials);
    if (hasExpired(principal)) throw statusError(401, "Token has expired");
    if (identityOf(principal) !== identityOf(call.principal)) throw statusError(401, "Another user has signed in");
    call.principal = principal;
  }

  /** Sends the result of `work` or its failure, and gives up the call's place once that has left. */
  #answer(call: Call, work: () => MaybePromise<unknown>): MaybePromise<Outcome> {
    let outcome: MaybePromise<Outcome>;
    try {
      const result = work();
      outcome = isPromiseLike(result)
        ? Promise.resolve(result).then((value) => deliver(call, value))
        : deliver(call, result);
      if (isPromiseLike(outcome)) outcome = outcome.then(undefined, (thrown) => this.#refuse(call, thrown));
    } catch (thrown) {
      outcome = this.#refuse(call, thrown);
    }
    if (!isPromiseLike(outcome) && !call.leavePlace && !this.#settings.around) return outcome;
    return andThen(outcome, (known) => {
      if (!call.leavePlace && !this.#settings.around) return known;
      return andThen(call.sent(), () => (leave(call), known));
    });
  }

  #refuse(call: Call, thrown: unknown): MaybePromise<Outcome> {
    const error = this.explain(thrown, call.arrival.url, call);
    call.statusCode = error.statusCode;
    return andThen(call.refuse(error), () => ({ error }));
  }

  /** Takes the function in the same tick as its rules, so that no commit of a reload can come between them. */
  #pin(call: Call): void {
    call.operation = call.chooseOperation();
    call.target = call.operation && this.targets.resolve(call.operation);
  }

  /**
   * Carries on after a wait. If a reload came meanwhile, the old version's resources may have been released, so the
   * call begins again under the new version's rules.
   */
  #resume(call: Call, proceed: () => MaybePromise<unknown>): MaybePromise<unknown> {
    const { endpoint, target } = call;
    const route = call.restarts < MAX_RESTARTS ? call.reroute() : undefined;
    if (!route) return proceed();
    call.route = route;
    this.#pin(call);
    if (route.endpoint === endpoint && call.target?.fn === target?.fn) return proceed();
    call.restarts++;
    return this.#run(call);
  }

  #identify(call: Call): MaybePromise<unknown> {
    const settings = this.#settings;
    if (!settings.authenticate) return undefined;
    const isOpen = call.operation ? call.operation.guard.isPublic : isPublic(call.endpoint);
    if (!isOpen) return identify(settings, call.credentials());
    return call.target?.takesPrincipal ? attempt(() => identify(settings, call.credentials()), noPrincipal) : undefined;
  }

  #signIn(call: Call, principal: unknown): void {
    const { logContext } = call.arrival;
    call.principal = principal;
    logContext.user = subjectOf(principal) ?? logContext.user;
  }

  // Each step calls the next itself, so that a synchronous call makes no promise.
  #run(call: Call): MaybePromise<unknown> {
    const principal = this.#identify(call);
    if (!isPromiseLike(principal)) {
      this.#signIn(call, principal);
      return this.#read(call);
    }
    return principal.then((found) => {
      this.#signIn(call, found);
      return this.#resume(call, () => this.#read(call));
    });
  }

  #read(call: Call): MaybePromise<unknown> {
    call.admit();
    const { target, operation } = call;
    if (!target) throw new HandlerError(503, undefined, this.targets.nameOf(operation!));
    if (!call.endpoint.row.enabled) throw statusError(423);
    const input = call.input(target.signature);
    if (!isPromiseLike(input)) return this.#bind(call, target, input);
    const since = performance.now();
    return input.then(async (values) => {
      if (performance.now() - since > FRESH) await this.#identifyAgain(call, call.credentials());
      return this.#resume(call, () => this.#bind(call, target, values));
    });
  }

  #bind(call: Call, target: Target, input: Args): MaybePromise<unknown> {
    const args = bindArguments(call, target, input);
    if (!isPromiseLike(args)) return this.#authorize(call, target, args);
    return args.then((values) => this.#authorize(call, target, values));
  }

  #authorize(call: Call, target: Target, args: Args): MaybePromise<unknown> {
    call.args = args;
    const decision = authorize(call.operation!.guard.rules, call.principal, args);
    if (!isPromiseLike(decision)) return this.#takePlace(call, target, args);
    return decision.then(() => this.#takePlace(call, target, args));
  }

  #takePlace(call: Call, target: Target, args: Args): MaybePromise<unknown> {
    const { maxConcurrent } = call.endpoint.row;
    const wait = maxConcurrent === undefined || call.leavePlace ? undefined : this.#places.enter(call, maxConcurrent);
    if (!wait) return this.#invoke(call, target, args);
    return wait.then(async () => {
      await this.recheck(call, call.credentials());
      if (call.signal.aborted) throw callerLeft();
      return this.#resume(call, () => this.#invoke(call, target, args));
    });
  }

  #invoke(call: Call, target: Target, args: Args): unknown {
    const { fn, takesObject } = target;
    const values = withServerValues(call, target, call.toArguments(args));
    const returned = takesObject
      ? (fn as (values: Args) => unknown)(values)
      : this.#settings.namespace.executeFuncWithDict(fn, values);
    const result = isPromiseLike(returned) ? withinTimeout(call, returned, discard) : returned;
    const schema = call.operation!.result;
    return schema ? andThen(result, (value) => checkResult(schema, value)) : result;
  }
}
