import type { Logger } from "@kc/log";
import type { HttpError } from "../errors.js";
import type { MaybePromise } from "../maybe-async.js";
import { isReply } from "../reply.js";
import type { Around, CallInfo } from "./call-info.js";
import type { Call } from "./call.js";

/** How a call ended, once its caller has been told. */
export type Outcome = { result: unknown; error?: undefined } | { error: HttpError };

interface Steps {
  identify: () => MaybePromise<void>;
  /** Everything between authentication and the function's result. */
  proceed: () => MaybePromise<unknown>;
  /** Sends the result of `work`, or its failure. */
  answer: (work: () => MaybePromise<unknown>) => MaybePromise<Outcome>;
  logger: Logger;
}

/** The hook gets this in place of the call, whose other members are private to the package. */
function infoOf(call: Call): CallInfo {
  const { method, url, logContext } = call.arrival;
  return {
    transport: call.transport,
    method,
    url,
    headers: call.credentials().headers,
    requestId: logContext.requestId as string | undefined,
    get endpoint() {
      return call.endpoint.row;
    },
    get principal() {
      return call.principal;
    },
    get args() {
      return call.args;
    },
    get statusCode() {
      return call.statusCode;
    },
  };
}

/** Authentication comes first, so that the hook knows the principal. Its refusal is the outcome of `next`. */
export async function runAround(around: Around, call: Call, steps: Steps): Promise<void> {
  let work = steps.proceed;
  let answered: Promise<Outcome> | undefined;
  const answer = (how: Steps["proceed"]) => (answered ??= Promise.resolve(steps.answer(how)));
  const failWith = (error: unknown) => () => {
    throw error;
  };

  function next(): Promise<unknown> {
    const settled = answer(work).then((outcome) => {
      if (outcome.error) throw outcome.error;
      return isReply(outcome.result) ? outcome.result.result : outcome.result;
    });
    // The caller has been told of a failure, so a hook need not listen for it.
    settled.catch(() => {});
    return settled;
  }

  try {
    await steps.identify();
  } catch (error) {
    work = failWith(error);
  }
  try {
    await around(infoOf(call), next);
    await (answered ?? answer(failWith(new Error("around returned without calling next"))));
  } catch (error) {
    if (!answered) await answer(failWith(error));
    else if (error !== (await answered).error) steps.logger.error("around failed [ URL: {} ]", call.arrival.url, error);
  }
}
