import type { IncomingMessage, ServerResponse } from "node:http";
import { rule, type Rules } from "@kc/internal";
import { ns, type Namespace } from "@kc/ns";
import { ACCESS, NAMESPACE } from "../check.js";
import { checkOptions, isHttpError, statusError } from "../errors.js";
import { checkIsRead } from "../features/page.js";
import { OWN_ACCESS, unescapePlainCharacters, type MountedRequest } from "../http/mounts.js";
import { send, sendError } from "../http/respond.js";
import { authorize } from "../pipeline/access.js";
import type { Access, Next } from "../types.js";
import { decodeEscapes, envelopeUrl, pathOf, queryOf } from "../url.js";
import { serveFile, toHome } from "./home.js";
import { resultPage, variablesPage } from "./pages.js";
import { Variables } from "./variables.js";

export interface DefaultHandlerOptions<Principal = unknown> {
  /** A folder whose files are served. */
  home?: string;
  /** The namespaces that may be seen. @default none */
  inspect?: readonly string[];
  /** A function gets `req.principal`, and `{ method, path }` as its `args`. It must pass as well as the mount's. */
  access?: Access<Principal>;
  /** @default the process-wide `ns` */
  namespace?: Namespace;
}

const isNamespaceName = (root: unknown) => typeof root === "string" && /^\.?[^.]+(\.[^.]+)*$/.test(root);
const NAMESPACES = rule.listOf(rule.matching(isNamespaceName, "a name"), "a list of namespaces such as ['.trade']");

const RULES: Rules<DefaultHandlerOptions> = {
  home: rule.text,
  inspect: NAMESPACES,
  access: ACCESS,
  namespace: NAMESPACE,
};

/**
 * Makes a handler like kdb+'s own web page: a folder's files, variables at `/`, and expressions at `/?1+1`.
 *
 * @example
 * ```ts
 * server.mount("/", createDefaultHandler({ home: "public" }), { access: "public" });
 * ```
 */
export function createDefaultHandler<Principal = unknown>(
  options: DefaultHandlerOptions<Principal> = {},
): (req: IncomingMessage, res: ServerResponse, next?: Next) => void {
  const { home, inspect, access, namespace = ns } = checkOptions("createDefaultHandler", options, RULES);
  const folder = home === undefined ? undefined : toHome(home);
  const variables = new Variables(namespace, inspect ?? []);
  // A site's front page keeps its address and its query, unless `inspect` asks for them.
  const isInspecting = folder === undefined || Boolean(inspect?.length);
  const needsPrincipal = access !== undefined && access !== "public";

  async function serve(req: MountedRequest, res: ServerResponse): Promise<boolean> {
    const url = req.url ?? "/";
    if (needsPrincipal && req.principal === undefined) throw statusError(401);
    await authorize(typeof access === "function" ? [access] : [], req.principal, {
      method: req.method,
      path: unescapePlainCharacters(pathOf(req.originalUrl ?? url)),
    });
    if (!isInspecting || pathOf(url) !== "/") return folder !== undefined && serveFile(folder, req, res);
    checkIsRead(req);
    const source = decodeEscapes(queryOf(url)).trim();
    const { contentType, body } = source === "" ? variablesPage(variables) : resultPage(variables, source);
    res.setHeader("cache-control", "no-store");
    res.setHeader("content-security-policy", "default-src 'none'; style-src 'unsafe-inline'");
    send(req, res, 200, contentType, body);
    return true;
  }

  function handler(req: MountedRequest, res: ServerResponse, next?: Next): void {
    const url = envelopeUrl(req.originalUrl ?? req.url ?? "");
    const passOn = () => (next ? next() : sendError(req, res, url, statusError(404)));
    const fail = (error: unknown) => {
      if (isHttpError(error)) return sendError(req, res, url, error);
      return next ? next(error) : sendError(req, res, url, statusError(500));
    };
    serve(req, res).then((isServed) => isServed || passOn(), fail);
  }

  return Object.assign(handler, { [OWN_ACCESS]: needsPrincipal ? "authenticated" : access });
}
