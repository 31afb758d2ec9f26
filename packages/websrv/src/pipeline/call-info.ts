import type { IncomingHttpHeaders } from "node:http";
import type { EndpointRow } from "../endpoints/types.js";
import type { Args, Transport } from "../types.js";

/** What `around` sees of a call. */
export interface CallInfo<Principal = unknown> {
  readonly transport: Transport;
  /** The endpoint's row. Its `url`, such as `api/shop/v1/orders/:id`, is the same for all of its calls. */
  readonly endpoint: EndpointRow<Principal>;
  /** The HTTP method, or the one that a message named. */
  readonly method: string | undefined;
  /** The path that was asked for, with no leading slash and no query. */
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** It is `undefined` for a caller that was refused, and for a public function that does not ask for it. */
  readonly principal: Principal | undefined;
  readonly requestId: string | undefined;
  /** The values that `access` judged, once `next` has got that far. */
  readonly args: Args | undefined;
  /** The status of the outcome, once `next` has settled. It is 499 if the caller left first. */
  readonly statusCode: number | undefined;
}

/**
 * `next` runs the call and settles once its reply has been sent: with the function's result, or by rejecting with the
 * `HttpError` that the caller got. To refuse a call, throw instead of calling it. The hook's own result is not used.
 */
export type Around<Principal = unknown> = {
  hook(call: CallInfo<Principal>, next: () => Promise<unknown>): unknown;
}["hook"];
