import { createClient, type ClientOptions, type HttpClient } from "@kc/http-client";
import { messageOf } from "@kc/internal";
import { invalidOption } from "./options.js";

/** Makes a client for this package's own requests. A bad `tls` or `proxy` is reported as this package's error. */
export function openClient(options: ClientOptions): HttpClient {
  try {
    return createClient(options);
  } catch (cause) {
    throw invalidOption(messageOf(cause), { cause });
  }
}
