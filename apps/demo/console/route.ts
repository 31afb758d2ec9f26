// The view lives after the # of the URL, so that it can be shared and survives a reload, Back and sign-in.
import { useEffect, useState } from "preact/hooks";
import { withQuery } from "./api.js";

export type Values = Record<string, string | undefined>;

function readRoute() {
  const [page = "", query] = location.hash.split(/\?(.*)/);
  const values: Values = Object.fromEntries(new URLSearchParams(query));
  return { page, values };
}

/** Shows the same page with these values and no others. With `isCorrection`, Back skips the view that it replaces. */
function show(values: Values, isCorrection = false): void {
  const hash = withQuery(readRoute().page || "#data", values);
  if (isCorrection) location.replace(hash);
  else location.hash = hash;
}

/** Changes some values of the view and keeps the rest. */
const change = (values: Values, isCorrection = false) => show({ ...readRoute().values, ...values }, isCorrection);

export function useRoute() {
  const [, setHash] = useState(location.hash);
  useEffect(() => {
    const update = () => setHash(location.hash);
    addEventListener("hashchange", update);
    // The URL may have changed between the render and this effect.
    update();
    return () => removeEventListener("hashchange", update);
  }, []);
  return { ...readRoute(), show, change };
}
