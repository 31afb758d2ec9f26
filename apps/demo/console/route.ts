// The view lives after the # of the URL, so that it can be shared and survives a reload, Back and sign-in.
import { withQuery } from "./api.js";
import { createWatch } from "./hooks.js";

export type Values = Record<string, string | undefined>;

const { useWatch, notify } = createWatch();
/** Counts the links that were followed, so that a form can start again from a link's values. */
let visit = 0;
addEventListener("popstate", () => (visit++, notify()));

export function readRoute() {
  const [page = "", ...query] = location.hash.split("?");
  const values: Values = Object.fromEntries([...new URLSearchParams(query.join("?"))].filter(([, value]) => value));
  return { page, values, visit };
}

/** Shows the same page with these values and no others. With `isCorrection`, Back skips the view that it replaces. */
export function show(values: Values, isCorrection = false): void {
  const hash = withQuery(readRoute().page || "#data", values);
  if (hash === location.hash) return;
  history[isCorrection ? "replaceState" : "pushState"](null, "", hash);
  notify();
}

/** Changes some values of the view and keeps the rest. */
export const change = (values: Values, isCorrection = false) =>
  show({ ...readRoute().values, ...values }, isCorrection);

export function useRoute() {
  useWatch();
  return readRoute();
}
