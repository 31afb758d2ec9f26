import { HttpClientError, invalidOption } from "./errors.js";
import type { Site } from "./url.js";

type SystemError = Error & { code?: string; data?: unknown };

const TRANSIENT_CODES = new Set([
  "ECONNRESET",
  "ECONNREFUSED",
  "EPIPE",
  "ETIMEDOUT",
  "EAI_AGAIN",
  "UND_ERR_SOCKET",
  "UND_ERR_CONNECT_TIMEOUT",
  "UND_ERR_RES_CONTENT_LENGTH_MISMATCH",
]);

const REQUEST_MISTAKES = new Set([
  "UND_ERR_INVALID_ARG",
  "UND_ERR_NOT_SUPPORTED",
  "UND_ERR_REQ_CONTENT_LENGTH_MISMATCH",
]);

const REMEDIES: [codes: RegExp, remedy: string][] = [
  [/ALTNAME/, "Use a host name that the certificate lists."],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)/, "Check the certificate's dates and this machine's clock."],
  [
    /ALERT_(CERTIFICATE_REQUIRED|BAD_CERT|UNKNOWN_CA)/,
    "The server wants a client certificate: see tls.cert and tls.key.",
  ],
  [
    /CERT|UNABLE_TO_VERIFY|INVALID_CA/,
    'To trust a private CA, pass tls: { ca: readFileSync("ca.pem") }, or name its file in NODE_EXTRA_CA_CERTS.',
  ],
  [/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/, "The port does not seem to speak TLS: try http://."],
  [/^ECONNREFUSED/, "Check that the server is running, and on that port."],
  [/^ENOTFOUND/, "Check the host name."],
];

export function connectionError(request: string, cause: SystemError, proxy?: Site): Error {
  if (cause instanceof HttpClientError) return cause;
  const code = cause.code ?? "";
  if (REQUEST_MISTAKES.has(code)) return invalidOption(`${request} cannot be sent: ${cause.message}.`, { cause });

  // A parser's error quotes the bytes received, and a server that does not speak HTTP may have echoed our headers.
  delete cause.data;
  // When every address of a host fails, the error has a code and no message.
  const problem = cause.message?.trim() || code;
  const route = proxy ? ` through the proxy ${proxy.origin}` : "";
  const remedy = REMEDIES.find(([codes]) => codes.test(code))?.[1] ?? "";
  const message = `${request}${route} failed: ${problem}. ${remedy}`.trimEnd();
  return new HttpClientError("HttpConnectionFailedException", message, { cause });
}

/** Whether another try could go differently. */
export function isTransient(error: unknown): error is HttpClientError {
  if (!(error instanceof HttpClientError) || error.code !== "HttpConnectionFailedException") return false;
  return TRANSIENT_CODES.has((error.cause as SystemError | undefined)?.code ?? "");
}
