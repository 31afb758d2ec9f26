import type { TlsOptions } from "@kc/http-client";
import type { Credentials } from "@kc/oauth";
import type { AccessControlOptions } from "@kc/oauth/server";
import type { Handler } from "@kc/websrv";
import type { SignInSettings } from "../app.js";
import type { Flags } from "../flags.js";

export interface Place {
  url: string;
  /** What a client needs to trust `url`. */
  tls: TlsOptions | undefined;
  flags: Flags;
  env: NodeJS.ProcessEnv;
}

/** Who vouches for callers: no one, the sample provider, or the user's own. */
export interface Identity {
  kind: "none" | "sample" | "real";
  accessOptions: AccessControlOptions;
  signIn: SignInSettings | null;
  mounts?: [path: string, handler: Handler][];
  /** Gives the service its own credentials. Without it, the probe can call only what is public. */
  registerProbe?: (credentials: Credentials) => void;
  /** What curl needs to read the database. Without it, the example in the log calls what is public. */
  curlOptions?: (curl: string) => string;
}
