import type { ComponentChildren } from "preact";
import { ApiError } from "../api.js";
import type { Action, Loaded } from "../hooks.js";

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="state">
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Waiting({ children }: { children: string }) {
  return (
    <div class="state" role="status">
      <span class="spinner" /> {children}
    </div>
  );
}

function Failure({ error, retry }: { error: Error; retry: () => void }) {
  const isDenied = error instanceof ApiError && error.status === 403;
  return (
    <div class={isDenied ? "state denied" : "state failed"} role="alert">
      <strong>{isDenied ? "Access denied" : "That did not work"}</strong>
      <span>{error.message}</span>
      {!isDenied && <button onClick={retry}>Try again</button>}
    </div>
  );
}

/** Shows what was loaded, or that it is loading, denied or failed. */
export function Await<Value>(props: { loaded: Loaded<Value>; children: (value: Value) => ComponentChildren }) {
  const { value, error, isLoading, reload } = props.loaded;
  if (error) return <Failure error={error} retry={reload} />;
  if (value === undefined) return <Waiting>Loading…</Waiting>;
  return <div aria-busy={isLoading}>{props.children(value)}</div>;
}

export function Outcome({ of: { outcome } }: { of: Pick<Action, "outcome"> }) {
  return (
    <div role="status">{outcome && <p class={outcome.isError ? "note bad" : "note good"}>{outcome.message}</p>}</div>
  );
}

export function Badge({ tone, children }: { tone?: "good" | "warn" | "bad"; children: ComponentChildren }) {
  return <span class={`badge ${tone ?? ""}`}>{children}</span>;
}
