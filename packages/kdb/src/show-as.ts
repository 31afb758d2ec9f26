import { inspect, type InspectOptionsStylized } from "node:util";
import { PREVIEW } from "@kc/internal";

/** Makes a class print as a person reads it, in `console.log` and in @kc/log, which knows nothing of this package. */
export function showAs<Value>(prototype: Value, preview: (value: Value) => unknown): void {
  function describe(this: Value, depth: number | null, options: InspectOptionsStylized): string {
    const shown = preview(this);
    return typeof shown === "string" ? shown : inspect(shown, { ...options, depth });
  }
  function show(this: Value): unknown {
    return preview(this);
  }
  Object.defineProperties(prototype, { [PREVIEW]: { value: show }, [inspect.custom]: { value: describe } });
}
