import type { TlsOptions } from "@kc/http-client";
import type { AnyLogger } from "@kc/log";
import type { SigningAlgorithm } from "../../shared/algorithms.js";

/** What a verifier and an access control both take. */
export interface TokenOptions {
  /** Milliseconds by which an issuer's clock may differ from this one, for `exp` and `nbf`. @default 0 */
  clockTolerance?: number;
  /** How many verified tokens are remembered at most. 0 checks each signature every time. @default 20_000 */
  maxCachedTokens?: number;
  /** For requests to issuers, such as a private `ca`. */
  tls?: TlsOptions;
  /** For requests to issuers: a proxy's URL, or `false` to go direct. @default from `env` */
  proxy?: string | URL | false;
  /** Where variables are read, such as the proxy settings. @default process.env */
  env?: Record<string, string | undefined>;
  /** @default the process-wide `log` */
  logger?: AnyLogger;
}

export interface VerifierOptions extends TokenOptions {
  /** The trusted issuers, as a list or with commas between them. A token's `iss` must equal one exactly. */
  issuers: string | readonly string[];
  /** A token's `aud` must name this, or one of these. */
  audience: string | readonly string[];
  /** The signatures to accept. @default all of the RS, PS, ES and EdDSA families */
  algorithms?: readonly SigningAlgorithm[];
}
