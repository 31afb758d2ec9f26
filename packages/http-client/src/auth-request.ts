import type { Hop } from "./hop.js";
import type { Lifetime } from "./lifetime.js";
import { withoutQuery, withQuery } from "./query.js";
import type { Settings } from "./settings.js";
import type { AuthBody, AuthRequest } from "./types/auth.js";

/** What `auth` sees of an attempt. The values that it puts in the query are added to `secrets`. */
export class PendingRequest implements AuthRequest {
  readonly method: string;
  readonly origin: string;
  path: string;
  readonly headers: Record<string, string>;
  readonly body: AuthBody | undefined;
  readonly tenant: string;
  readonly service: string | undefined;
  readonly region: string | undefined;
  readonly #lifetime: Lifetime;
  readonly #secrets: string[];

  constructor(hop: Hop, headers: Record<string, string>, settings: Settings, lifetime: Lifetime, secrets: string[]) {
    const { method, target, payload } = hop;
    const statedLength = headers["content-length"];
    this.method = method;
    this.origin = target.site.origin;
    this.path = target.path;
    this.headers = headers;
    this.body = payload && {
      length: payload.length ?? (statedLength === undefined ? undefined : Number(statedLength)),
      bytes: payload.bytes,
      sha256: () => payload.sha256(),
    };
    this.tenant = settings.tenant;
    this.service = settings.service;
    this.region = settings.region;
    this.#lifetime = lifetime;
    this.#secrets = secrets;
  }

  get url(): URL {
    return new URL(this.origin + this.path);
  }

  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  setSecretQuery(name: string, value: string): void {
    const others = withoutQuery(this.path, (existing) => existing === name);
    this.path = withQuery(others, [[name, value]]);
    if (value) this.#secrets.push(value);
  }
}
