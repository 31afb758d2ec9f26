import { messageOf } from "@kc/internal";
import type { Context } from "./context.js";
import { untilAborted, withDeadline } from "./deadline.js";
import { OAuthError } from "../../shared/errors.js";
import { redact } from "../input/redact.js";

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
