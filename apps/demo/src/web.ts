import { join } from "node:path";
import { streamParquet } from "@kc/hdb";
import type { Table } from "@kc/kdb";
import type { AccessControl, Principal } from "@kc/oauth/server";
import { createDefaultHandler, createServer, HttpError, type ServerOptions } from "@kc/websrv";
import { createDownloadHandler } from "./download.js";
import type { Identity } from "./sign-in/types.js";

const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip"];

/** The console runs no script but its own. It may connect to others only to sign in at the user's provider. */
function consolePolicy({ signIn }: Identity): string {
  const outside = signIn?.choices.flatMap(({ issuer }) => (URL.canParse(issuer) ? new URL(issuer).origin : [])) ?? [];
  // A provider's token endpoint need not be on its issuer's host.
  const connections = ["'self'", ...new Set(outside), ...(outside.length > 0 ? ["https:"] : [])];
  return `default-src 'self'; connect-src ${connections.join(" ")}; base-uri 'none'; frame-ancestors 'none'`;
}

/** The Arrow library is loaded by the first request for it. */
async function* toArrow(tables: AsyncIterable<unknown>) {
  const { streamArrow } = await import("@kc/kdb/arrow");
  yield* streamArrow(tables as AsyncIterable<Table>);
}

/** Loopback is all that protects a server without a real provider, and a proxy takes that away. */
function withoutProxies(access: AccessControl): AccessControl["authenticate"] {
  return async (credentials) => {
    if (!PROXY_HEADERS.some((name) => credentials.headers?.[name])) return access.authenticate(credentials);
    throw new HttpError(403, "Forbidden", { detail: "To serve callers through a proxy, set AUTH_TYPE=oauth" });
  };
}

/** The server, with all that it serves besides the libraries' endpoints. */
export function createWeb(access: AccessControl, identity: Identity, options: ServerOptions<Principal>) {
  const server = createServer<Principal>({
    ...options,
    authenticate: identity.kind === "real" ? access.authenticate : withoutProxies(access),
    websocket: true,
    ipc: true,
    openapi: { title: "kc-demo", access: "authenticated" },
    metrics: { access: access.requireAdmin },
    requestId: true,
    returnTypes: {
      arrow: { contentType: "application/vnd.apache.arrow.stream", stream: toArrow },
      parquet: {
        contentType: "application/vnd.apache.parquet",
        stream: (tables) => streamParquet(tables as AsyncIterable<Table>),
      },
    },
  });

  const files = createDefaultHandler({ home: join(import.meta.dirname, "console") });
  const policy = consolePolicy(identity);
  server.mount("/", (req, res, next) => files(req, res.setHeader("content-security-policy", policy), next), {
    access: "public",
  });
  server.mount("/download", createDownloadHandler(server.handler), { access: "public" });
  server.mount("/inspect", createDefaultHandler({ inspect: [".db"] }), { access: access.requireAdmin });
  server.mount("/api/v2/admin/grants", access.grantsHandler, { access: access.requireAdmin });
  for (const [path, handler] of identity.mounts ?? []) server.mount(path, handler, { access: "public" });
  return server;
}
