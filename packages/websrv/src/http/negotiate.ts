import type { IncomingMessage } from "node:http";
import Negotiator from "negotiator";
import { HttpError } from "../errors.js";
import type { Format } from "../formats/return-types.js";

/** The format that `Accept` likes best. Among equals, the first. */
export function chooseFormat(req: IncomingMessage, formats: readonly Format[]): Format {
  const { accept } = req.headers;
  const first = formats[0]!;
  if (!accept || accept === "*/*" || accept === first.mediaType) return first;
  // Offered with a charset, so that a client which asks for `application/json; charset=utf-8` matches too.
  const offers = formats.map(({ contentType }) =>
    contentType.includes("charset=") ? contentType : `${contentType}; charset=utf-8`,
  );
  const format = formats[offers.indexOf(new Negotiator(req).mediaType(offers) ?? "")];
  if (format) return format;
  const detail = `Available types: ${formats.map(({ mediaType }) => mediaType).join(", ")}`;
  throw new HttpError(406, "Unsupported Client", { detail });
}

export function acceptsGzip(req: IncomingMessage): boolean {
  return new Negotiator(req).encoding(["gzip"]) === "gzip";
}
