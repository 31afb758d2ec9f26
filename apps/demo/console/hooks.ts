import { useEffect, useRef, useState } from "preact/hooks";

export interface Loaded<Value> {
  /** The last value stays while the next one loads, so that the page does not jump. */
  value?: Value;
  error?: Error;
  isLoading: boolean;
  reload: () => void;
}

/** Loads when `inputs` change, and again `everyMs` after each answer if that is given. An outdated load is aborted. */
export function useLoad<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: unknown[],
  everyMs?: number,
): Loaded<Value> {
  const [state, setState] = useState<Omit<Loaded<Value>, "reload">>({ isLoading: true });
  const [reloads, setReloads] = useState(0);

  useEffect(() => {
    const outdated = new AbortController();
    let timer: number | undefined;
    async function run(): Promise<void> {
      const outcome = await load(outdated.signal).then(
        (value) => ({ value }),
        (error: Error) => ({ error }),
      );
      if (outdated.signal.aborted) return;
      setState({ ...outcome, isLoading: false });
      if (everyMs) timer = setTimeout(() => void run(), everyMs);
    }
    setState(({ value }) => ({ value, isLoading: true }));
    void run();
    return () => {
      outdated.abort();
      clearTimeout(timer);
    };
  }, [...inputs, reloads]);

  return { ...state, reload: () => setReloads((count) => count + 1) };
}

export interface Action {
  outcome?: { isError: boolean; message: string };
  isBusy: boolean;
  /** `work` may return what to tell the user. Newer work aborts it, and only the newest outcome is shown. */
  run: (work: (signal: AbortSignal) => Promise<string | void>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, "run">>({ isBusy: false });
  const newest = useRef<AbortController>();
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

/** Handles a form in the page, with its fields. */
export function onSubmit(handle: (field: (name: string) => string, data: FormData) => void) {
  return (event: SubmitEvent): void => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement, event.submitter);
    handle((name) => ((data.get(name) as string | null) ?? "").trim(), data);
  };
}
