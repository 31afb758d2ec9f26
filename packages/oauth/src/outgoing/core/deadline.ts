interface Deadline {
  milliseconds: number;
  onTimeout(): Error;
  signals: readonly (AbortSignal | undefined)[];
}

/**
 * Runs `work` with a signal that aborts at the deadline, or with any of `signals`. It waits for the work to end, so
 * that what the work holds has been freed by the time the caller hears.
 */
export async function withDeadline<T>(deadline: Deadline, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const signals = deadline.signals.filter((signal) => signal !== undefined);
  for (const signal of signals) signal.throwIfAborted();
  const follow = (event: Event) => controller.abort((event.target as AbortSignal).reason);
  for (const signal of signals) signal.addEventListener("abort", follow);
  const timer = setTimeout(() => controller.abort(deadline.onTimeout()), deadline.milliseconds);
  try {
    return await work(controller.signal);
  } catch (error) {
    controller.signal.throwIfAborted();
    throw error;
  } finally {
    clearTimeout(timer);
    for (const signal of signals) signal.removeEventListener("abort", follow);
  }
}

/** Waits for work that cannot be stopped, but no longer than the signal allows. */
export function untilAborted<T>(work: T | Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    Promise.resolve(work).then(resolve, reject);
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason as Error), { once: true });
  });
}

import { messageOf } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import { redact } from "../input/redact.js";
import type { Context } from "./context.js";

/** How long a command's or a function's answer is reused when it tells no expiry. */
export const BRIEFLY = 60_000;

/** Calls a function of the application's for the credentials that `name` describes. */
export function callSupplier<T>(
  name: string,
  supply: (signal: AbortSignal) => T,
  context: Context,
): Promise<Awaited<T>> {
  const failure = (problem: string, options?: ErrorOptions) =>
    new OAuthError("TokenUnavailableException", `Cannot get ${name}: ${problem}`, options);
  const deadline = {
    milliseconds: context.timeout,
    onTimeout: () => failure(`its function did not answer within ${context.timeout} ms.`),
    signals: [context.signal],
  };
  return withDeadline(deadline, async (signal): Promise<Awaited<T>> => {
    try {
      return await untilAborted(supply(signal), signal);
    } catch (cause) {
      throw cause instanceof OAuthError ? cause : failure(redact(messageOf(cause)), { cause });
    }
  });
}
