import type { HttpResponse } from "./response.js";

/** One attempt, before `auth` adds credentials to it. */
export interface HookRequest {
  /** The method, in upper case. */
  readonly method: string;
  /** The address with its query, but without `user:pass@`. */
  readonly url: string;
  /** The headers to be sent, with lower-case names. A change lasts for this attempt, and `auth` signs it too. */
  readonly headers: Record<string, string>;
  /** This is 1 at first, and rises with each retry, redirect and second try after a 401. */
  readonly attempt: number;
}

/** The head of one attempt's response. Its body has not been read yet. */
export type HookResponse = Omit<HttpResponse, "body">;
