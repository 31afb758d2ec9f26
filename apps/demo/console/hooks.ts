import { useEffect, useState } from "preact/hooks";

export interface Loaded<Value> {
  /** The last value stays while the next one loads, so that the page does not jump. */
  value?: Value;
  error?: Error;
  isLoading: boolean;
  reload: () => void;
}

/** Loads when `inputs` change, and again `everyMs` after each answer if that is given. */
export function useLoad<Value>(load: () => Promise<Value>, inputs: unknown[], everyMs?: number): Loaded<Value> {
  const [state, setState] = useState<Omit<Loaded<Value>, "reload">>({ isLoading: true });
  const [reloads, setReloads] = useState(0);

  useEffect(() => {
    let isCurrent = true;
    let timer: number | undefined;
    async function run(): Promise<void> {
      const outcome = await load().then(
        (value) => ({ value }),
        (error: Error) => ({ error }),
      );
      if (!isCurrent) return;
      setState({ ...outcome, isLoading: false });
      if (everyMs) timer = setTimeout(() => void run(), everyMs);
    }
    setState(({ value }) => ({ value, isLoading: true }));
    void run();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [...inputs, reloads]);

  return { ...state, reload: () => setReloads((count) => count + 1) };
}

export interface Action {
  outcome?: { isError: boolean; message: string };
  /** `work` may return what to tell the user. */
  run: (work: () => Promise<string | void>) => void;
}

export function useAction(): Action {
  const [outcome, setOutcome] = useState<Action["outcome"]>();
  return {
    outcome,
    run(work) {
      setOutcome(undefined);
      work().then(
        (message) => setOutcome(message ? { isError: false, message } : undefined),
        (error: Error) => setOutcome({ isError: true, message: error.message }),
      );
    },
  };
}

export function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const update = () => setHash(location.hash);
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  return hash;
}

/** Handles a form in the page, with its fields. */
export function onSubmit(handle: (field: (name: string) => string, data: FormData) => void) {
  return (event: SubmitEvent): void => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    handle((name) => ((data.get(name) as string | null) ?? "").trim(), data);
  };
}
