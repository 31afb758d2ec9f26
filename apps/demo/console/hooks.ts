import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "./api.js";

const REFRESH_MS = 2000;
/** A costly load rests for 50 times as long as it took, and for ten seconds at least. */
const restAfter = (tookMs: number) => Math.max(10_000, 50 * tookMs);

/** Lets state that lives outside the components render them again. */
export function createWatch() {
  const changes = new EventTarget();
  function useWatch(): void {
    const [, setCount] = useState(0);
    useLayoutEffect(() => {
      const render = () => setCount((count) => count + 1);
      changes.addEventListener("change", render);
      return () => changes.removeEventListener("change", render);
    }, []);
  }
  return { useWatch, notify: () => void changes.dispatchEvent(new Event("change")) };
}

/** Why each load that is waiting for the server cannot have its answer. */
const outages = new Map<AbortSignal, string>();
const outageWatch = createWatch();

function setOutage(load: AbortSignal, reason: string | undefined): void {
  if (outages.get(load) === reason) return;
  if (reason) outages.set(load, reason);
  else outages.delete(load);
  outageWatch.notify();
}

export function useOutage(): string | undefined {
  outageWatch.useWatch();
  return [...outages.values()].at(-1);
}

export interface Loaded<Value> {
  /** The last value stays while the next one loads, so that the page does not jump. */
  value?: Value;
  error?: Error;
  isLoading: boolean;
  reload: () => void;
}

interface Refresh {
  everyMs?: number;
  /** For a costly load. It is repeated when this has changed, and otherwise only after a long rest. */
  version?: string | number | null;
}

/**
 * Every page gets its data through this. It loads when `inputs` change, and then keeps the value fresh. Through an
 * outage it keeps the last value, tells the console's one notice, and goes on trying.
 */
export function useLoad<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: unknown[] = [],
  refresh: Refresh = {},
): Loaded<Value> {
  const key = JSON.stringify(inputs);
  const [state, setState] = useState<{ key?: string; value?: Value; error?: Error }>({});
  const [reloads, setReloads] = useState(0);
  const latest = useRef({ load, ...refresh });
  latest.current = { load, ...refresh };

  useEffect(() => {
    const outdated = new AbortController();
    const { signal } = outdated;
    let shown: string | undefined;

    /** Resolves to whether the load is worth repeating soon, though its version is the same. */
    async function attempt(isCheap: boolean): Promise<boolean> {
      try {
        const value = await latest.current.load(signal);
        if (signal.aborted) return false;
        setOutage(signal, undefined);
        if (shown !== (shown = JSON.stringify([value]))) setState({ key, value });
        return isCheap;
      } catch (error) {
        if (signal.aborted) return false;
        const status = error instanceof ApiError ? error.status : NaN;
        const isOutage = [0, 502, 503].includes(status) || (isCheap && status >= 500);
        shown = undefined;
        setOutage(signal, isOutage ? (error as Error).message : undefined);
        // A value that belongs to other inputs must not pass for the answer.
        setState((last) => (!isOutage ? { key, error: error as Error } : last.key === key ? last : {}));
        return isOutage || (isCheap && status !== 403);
      }
    }

    async function keepFresh(): Promise<void> {
      while (!signal.aborted) {
        const { version } = latest.current;
        const start = Date.now();
        const isDue = await attempt(version === undefined);
        const tookMs = Date.now() - start;
        const dueAt = isDue ? 0 : Date.now() + restAfter(tookMs);
        // A slow load pauses for as long as it took, so that it does not keep the server busy.
        const pause = () => (outages.has(signal) ? REFRESH_MS : Math.max(tookMs, latest.current.everyMs ?? REFRESH_MS));
        do await new Promise((resolve) => setTimeout(resolve, pause()));
        while (!signal.aborted && (document.hidden || (Date.now() < dueAt && latest.current.version === version)));
      }
    }
    void keepFresh();
    return () => (outdated.abort(), setOutage(signal, undefined));
  }, [key, reloads]);

  const isLoading = state.key !== key;
  return {
    value: state.value,
    error: isLoading ? undefined : state.error,
    isLoading,
    reload: () => setReloads((count) => count + 1),
  };
}

export interface Action {
  outcome?: { isError: boolean; message: string };
  isBusy: boolean;
  /** `work` may return what to tell the user. Newer work aborts it, and only the newest outcome is shown. */
  run: (work: (signal: AbortSignal) => Promise<string | void>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<Pick<Action, "outcome" | "isBusy">>({ isBusy: false });
  const newest = useRef<AbortController>();
  useEffect(() => () => newest.current?.abort(), []);
  return {
    ...state,
    run(work) {
      newest.current?.abort();
      const { signal } = (newest.current = new AbortController());
      const finish = (outcome: Action["outcome"]) => signal.aborted || setState({ outcome, isBusy: false });
      setState({ isBusy: true });
      work(signal).then(
        (message) => finish(message ? { isError: false, message } : undefined),
        (error: Error) => finish({ isError: true, message: error.message }),
      );
    },
  };
}

/** When the control that has the focus is removed, the focus goes to a button near where it was. */
export function useFocusKeeper(): void {
  useEffect(() => {
    let path: EventTarget[] = [];
    const remember = (event: Event) => (path = event.composedPath());
    const observer = new MutationObserver(() => {
      if (document.activeElement !== document.body || (path[0] as Node | undefined)?.isConnected !== false) return;
      const holders = path.filter((one): one is Element => one instanceof Element && one.isConnected);
      const near = holders.flatMap((holder) => holder.querySelector<HTMLElement>("button, [tabindex]") ?? []);
      near.find((control) => control.checkVisibility())?.focus({ preventScroll: true });
    });
    addEventListener("focusin", remember);
    observer.observe(document.body, { childList: true, subtree: true });
    return () => (observer.disconnect(), removeEventListener("focusin", remember));
  }, []);
}

/** Handles a form in the page, with its fields. */
export function onSubmit(handle: (field: (name: string) => string, data: FormData) => void) {
  return (event: SubmitEvent): void => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement, event.submitter);
    handle((name) => ((data.get(name) as string | null) ?? "").trim(), data);
  };
}
