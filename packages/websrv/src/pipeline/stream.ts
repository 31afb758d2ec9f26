import { setImmediate as nextTurn } from "node:timers/promises";
import { callerLeft } from "../errors.js";
import { isServerEvent } from "../server-event.js";
import type { Call } from "./call.js";
import { checkValue } from "./check-result.js";
import type { Pipeline } from "./pipeline.js";
import { isByteStream, iterate, release } from "./sources.js";
import { withinTimeout } from "./timeout.js";

/** Milliseconds between checks of a quiet stream's token and access. */
const RECHECK_INTERVAL = 1_000;
/** Milliseconds that a source which never waits may keep the event loop from other callers. */
const TURN = 2;

/**
 * Lets `consume` read a call's stream for as long as the caller stays and is allowed. It resolves with whether
 * `consume` finished before the call was aborted, and rejects with whatever else stopped it. The items never end early
 * without throwing, so that no writer takes a part for the whole.
 */
export async function pump(
  pipeline: Pipeline,
  call: Call,
  source: AsyncIterable<unknown>,
  consume: (items: AsyncIterable<unknown>) => Promise<void>,
  { keepsEvents = false, isWhole = false } = {},
): Promise<boolean> {
  const { signal } = call;
  const iterator = iterate(source);
  let timer: NodeJS.Timeout | undefined;
  let isOver = false;
  let reading: Promise<IteratorResult<unknown>> | undefined;
  const schema = call.operation!.result;

  async function* items(): AsyncGenerator<unknown> {
    for (let turnEnd = performance.now() + TURN; !isOver;) {
      const step = await withinTimeout(call, (reading = iterator.next()));
      if (isOver) break;
      if (step.done) return;
      const isBody = typeof step.value === "string" && isByteStream(source);
      const item = schema && !isBody ? await checkValue(schema, step.value) : step.value;
      await pipeline.recheck(call);
      if (isOver) break;
      yield isServerEvent(item) && !keepsEvents ? item.data : item;
      if (performance.now() < turnEnd) continue;
      await nextTurn();
      turnEnd = performance.now() + TURN;
    }
    throw callerLeft();
  }

  try {
    if (signal.aborted) return false;
    return await new Promise<boolean>((resolve, reject) => {
      signal.addEventListener("abort", () => (call.timedOut ? reject(call.timedOut) : resolve(false)));
      const recheck = () => void pipeline.recheck(call).then(() => isOver || timer?.refresh(), reject);
      timer = setTimeout(recheck, RECHECK_INTERVAL);
      consume(items()).then(() => resolve(true), reject);
    });
  } finally {
    isOver = true;
    clearTimeout(timer);
    call.abort();
    // A batch that is being made is work in progress, but a live stream may be only waiting for its next item.
    if (isWhole) call.unfinished = reading;
    release(source, iterator);
  }
}

/** Works like `pump`, but rejects if the call is aborted. It is for a reply that is worth nothing unless it is whole. */
export async function pumpWhole(...[pipeline, call, source, consume]: Parameters<typeof pump>): Promise<void> {
  if (!(await pump(pipeline, call, source, consume, { isWhole: true }))) throw callerLeft();
}
