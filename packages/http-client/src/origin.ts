// What is given for one origin stays with it. Every API names its key differently, so what may leave is listed instead.
import type { HeaderSettings } from "./headers.js";
import type { Settings } from "./settings.js";
import { withoutClientCertificate } from "./tls.js";
import type { Url } from "./types/client.js";
import type { HookRequest } from "./types/hooks.js";
import { isWholeUrl, parseUrl } from "./url.js";

const FOR_ANY_ORIGIN =
  /^(accept|content-|if-)|^(user-agent|range|cache-control|pragma|(repr-)?digest|traceparent|tracestate|x-(request|correlation|trace)(-id)?)$/;

/** The headers that say how to send or read a body, or that trace a call. */
export function headersForAnyOrigin<Headers extends HeaderSettings>(headers: Headers): Headers {
  const kept = Object.entries(headers).filter(([name]) => FOR_ANY_ORIGIN.test(name.toLowerCase()));
  return Object.fromEntries(kept) as Headers;
}

/** The hook sees the request, but only its changes to the headers for any origin take effect. */
export function hookForAnyOrigin(hook: Settings["onRequest"]): Settings["onRequest"] {
  if (!hook) return undefined;
  return async (request: HookRequest) => {
    const before = Object.entries(request.headers).filter(([name]) => !FOR_ANY_ORIGIN.test(name));
    await hook(request);
    const changed = headersForAnyOrigin(request.headers);
    for (const name in request.headers) delete request.headers[name];
    Object.assign(request.headers, Object.fromEntries(before), changed);
  };
}

export const authForAnyOrigin = (auth: Settings["auth"]): Settings["auth"] => (auth && auth.anyOrigin ? auth : false);

/** A client's defaults for a request to `url`. Outside the origin of its `baseUrl`, they hold no credentials. */
export function defaultsFor(defaults: Settings, url: Url, baseUrl: Url | undefined): Settings {
  const given = isWholeUrl(url) ? url : baseUrl;
  if (defaults.baseUrl === undefined || given == null) return defaults;
  if (parseUrl(given).site.origin === parseUrl(defaults.baseUrl).site.origin) return defaults;
  return {
    ...defaults,
    headers: headersForAnyOrigin(defaults.headers),
    query: [],
    tls: withoutClientCertificate(defaults.tls),
    onRequest: hookForAnyOrigin(defaults.onRequest),
    auth: authForAnyOrigin(defaults.auth),
  };
}
