import { isLoopback } from "../../shared/loopback.js";
import { OAuthError } from "../../shared/errors.js";
import type { Fields } from "../input/fields.js";

export interface Redirect {
  /** As it was registered: providers compare it letter for letter. */
  written: string;
  url: URL;
  /** 0 for any free one. */
  port: number;
  isRemote: boolean;
}

function parseRedirect(text: string): Redirect | undefined {
  const written = text.trim();
  const url = URL.parse(written);
  if (url?.protocol !== "http:") return undefined;
  const isRemote = !isLoopback(url.hostname);
  // `URL` hides a port of 80. With none written, a loopback redirect may use any (RFC 8252).
  const port = Number(url.port || (isRemote || /^http:\/\/[^/]+:80(?!\d)/i.test(written) ? 80 : 0));
  return { written, url, port, isRemote };
}

export function chooseRedirect(override: string | undefined, spec: Fields): Redirect {
  const problem = "must have a URL that starts with http://, such as http://localhost:1234";
  if (override !== undefined) {
    const redirect = parseRedirect(override);
    if (!redirect) throw new OAuthError("InvalidOptionException", `'redirect_uri' ${problem}.`);
    return redirect;
  }
  const usable = (spec.list("redirect_uris") ?? spec.missing("redirect_uris")).flatMap(
    (uri) => parseRedirect(uri) ?? [],
  );
  const redirect = usable.find(({ isRemote }) => !isRemote) ?? usable[0];
  if (!redirect) throw spec.invalid("redirect_uris", problem);
  return redirect;
}

export function redirectUri({ written, port }: Redirect, boundPort: number): string {
  return port === 0 ? written.replace(/^(http:\/\/[^/?#]+?)(:0*)?(?=[/?#]|$)/i, `$1:${boundPort}`) : written;
}
