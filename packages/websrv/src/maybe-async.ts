import { isPromiseLike } from "@kc/internal";

export type MaybePromise<Value> = Value | PromiseLike<Value>;

/** `then` that stays synchronous while the value is, so that a synchronous endpoint costs no promise. */
export function andThen<Value, Next>(
  value: MaybePromise<Value>,
  next: (value: Value) => MaybePromise<Next>,
): MaybePromise<Next> {
  return isPromiseLike(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Runs `work`, and gives `recover` whatever it throws or rejects with. */
export function attempt<Value>(
  work: () => MaybePromise<Value>,
  recover: (error: unknown) => MaybePromise<Value>,
): MaybePromise<Value> {
  try {
    const result = work();
    return isPromiseLike(result) ? Promise.resolve(result).catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}
