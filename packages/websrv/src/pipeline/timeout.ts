import { statusError } from "../errors.js";
import type { Call } from "./call.js";

/** Waits for a result or an item for as long as the endpoint's `timeout` allows. `onLate` gets one that comes after. */
export function withinTimeout<Value>(call: Call, work: PromiseLike<Value>, onLate?: (value: Value) => void) {
  const { timeout } = call.endpoint.row;
  if (timeout === undefined) return work;
  return new Promise<Value>((resolve, reject) => {
    const timer = setTimeout(() => {
      const detail = `The function did not answer within ${timeout} ms`;
      call.unfinished = work;
      reject((call.timedOut = statusError(504, detail)));
      call.abort(new DOMException(detail, "TimeoutError"));
    }, timeout);
    void Promise.resolve(work)
      .then((value) => (call.timedOut ? onLate?.(value) : resolve(value)), reject)
      .finally(() => clearTimeout(timer));
  });
}
