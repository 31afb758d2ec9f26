// Programs rely on a row's `targetFunc` being a function or a reference. So where each method has its own function, the
// row has one more that holds them all, and that `upsert` takes back.
import { WebServerError } from "../errors.js";
import type { EndpointDefinition, EndpointRow, MethodFunctions } from "./types.js";

type Target = EndpointDefinition["targetFunc"];

const held = new WeakMap<object, MethodFunctions>();

export function toRowFunction(target: Target): EndpointRow["targetFunc"] {
  if (typeof target !== "object") return target;
  function byMethod(): never {
    const message = "This endpoint has a function for each method. Call one of those, such as targetFunc.GET.";
    throw new WebServerError("InvalidEndpointException", message);
  }
  held.set(byMethod, target);
  return Object.assign<typeof byMethod, object>(byMethod, target);
}

export function fromRowFunction(target: Target): Target {
  return (typeof target === "function" && held.get(target)) || target;
}
