import type { IncomingMessage } from "node:http";
import Negotiator from "negotiator";
import { statusError, unsupportedClient } from "../errors.js";
import { withAlternatives, type Format } from "../formats/format.js";

/** The library takes more than linear time over a header with many quotes. */
const MAX_HEADER_LENGTH = 2_000;

/** The format that `Accept` likes best. Among equals, the first. */
export function chooseFormat(req: IncomingMessage, formats: readonly Format[]): Format {
  const { accept } = req.headers;
  const first = formats[0]!;
  if (!accept || accept === "*/*" || accept === first.mediaType) return first;
  if (accept.length > MAX_HEADER_LENGTH) throw statusError(431, `Accept is over ${MAX_HEADER_LENGTH} characters`);
  const offers = withAlternatives(formats).map(
    // With a charset, so that a client which asks for `application/json; charset=utf-8` matches too.
    (format) =>
      [format.contentType + (format.contentType.includes("charset=") ? "" : "; charset=utf-8"), format] as const,
  );
  const negotiator = new Negotiator(req);
  const best = negotiator.mediaType(offers.map(([type]) => type));
  const format =
    offers.find(([type]) => type === best)?.[1] ??
    formats.find(({ itemsContentType }) => itemsContentType && negotiator.mediaType([itemsContentType]));
  if (format) return format;
  throw unsupportedClient(`Available types: ${formats.map(({ mediaType }) => mediaType).join(", ")}`);
}

/** `curl --json` sets `Accept` along with the body's type, so that header says nothing against a suffix in the URL. */
export function isCurlJson({ headers }: IncomingMessage): boolean {
  return headers.accept === "application/json" && headers["content-type"] === "application/json";
}

export function acceptsGzip(req: IncomingMessage): boolean {
  return (
    (req.headers["accept-encoding"] ?? "").length <= MAX_HEADER_LENGTH &&
    new Negotiator(req).encoding(["gzip"]) === "gzip"
  );
}
