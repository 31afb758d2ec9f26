import type { IncomingMessage } from "node:http";
import { HttpError, type Handler } from "@kc/websrv";

const MAX_FORM_BYTES = 128 * 1024;
const MAX_FORMS_ARRIVING = 100;

/** No one has signed in at this point, so the oldest unfinished form makes way for a new one. */
const arriving = new Set<IncomingMessage>();

async function readForm(req: IncomingMessage): Promise<URLSearchParams> {
  // Node delivers no more than the stated length, so the header bounds the body.
  if (req.method !== "POST" || !(Number(req.headers["content-length"]) <= MAX_FORM_BYTES)) {
    throw new HttpError(400, "Bad Request", { detail: `Post a form of at most ${MAX_FORM_BYTES} bytes` });
  }
  if (arriving.size >= MAX_FORMS_ARRIVING) [...arriving].find(({ destroyed }) => !destroyed)?.destroy();
  arriving.add(req.once("close", () => arriving.delete(req)));
  let text = "";
  try {
    for await (const piece of req.setEncoding("utf8")) text += piece as string;
  } catch {
    // Anything else would be logged as a failure, and so anyone could fill the log.
    throw new HttpError(400, "Bad Request", { detail: "The form did not arrive whole" });
  }
  // A browser sends each line break of a form as CR LF, which would change the text in a statement.
  return new URLSearchParams(text.replaceAll("%0D%0A", "%0A"));
}

/**
 * A browser streams a reply to disk only when it navigates, and a navigation cannot set a header. So the console posts
 * a form with the token in `access_token` (RFC 6750, section 2.2). This makes that an ordinary call of an endpoint,
 * which `serve` then authenticates and guards like any other.
 */
export function createDownloadHandler(serve: Handler): Handler {
  return async (req, res, next) => {
    const endpoint = /^\/((?:export|sql)\.\w+)$/.exec(req.url ?? "")?.[1];
    if (!endpoint) return next();
    const form = await readForm(req);
    const token = form.get("access_token");
    form.delete("access_token");
    if (token) req.headers.authorization = `Bearer ${token}`;
    delete req.headers["content-length"];
    delete req.headers["content-type"];
    const url = `/api/console/v1/${endpoint}?${form.toString()}`;
    return serve(Object.assign(req, { method: "GET", url, originalUrl: url, baseUrl: "" }), res, next);
  };
}
