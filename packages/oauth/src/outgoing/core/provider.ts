import type { AuthRequest } from "@kc/http-client";

/** One registration's credentials. */
export interface Provider {
  /** True for a key that leaves the `authorization` header to other credentials. */
  readonly supplementary?: boolean;
  authorize(request: AuthRequest): void | Promise<void>;
  /** The server refused `request`. Returns whether another try would carry something else. */
  refused?(request: AuthRequest): boolean;
  token?(): Promise<string>;
  /** Epoch milliseconds. */
  expiresAt?(): number | undefined;
  /** Stops work in the background. */
  release?(): void;
}
