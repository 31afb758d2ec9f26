import type { AuthRequest } from "@kc/http-client";
import { STORAGE_VERSION } from "../azure/provider.js";
import type { Context } from "../core/context.js";
import type { Provider } from "../core/provider.js";
import { Renewing, type Source } from "../core/renewing.js";

export function bearerProvider(source: Source<string>, context: Context): Required<Omit<Provider, "supplementary">> {
  const tokens = new Renewing(source, context);
  const sent = new WeakMap<AuthRequest, string>();
  return {
    async authorize(request) {
      const token = await tokens.get();
      sent.set(request, token);
      request.headers.authorization = `Bearer ${token}`;
      // Azure Storage refuses a bearer token on a request that names no version.
      if (request.origin.endsWith(".core.windows.net")) request.headers["x-ms-version"] ??= STORAGE_VERSION;
    },
    refused: (request) => tokens.refused(sent.get(request)!),
    token: () => tokens.get(),
    expiresAt: () => tokens.expiresAt,
    release: () => tokens.release(),
  };
}
