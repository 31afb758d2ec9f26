import type { IncomingMessage, ServerResponse } from "node:http";
import { rule, type Rules } from "@kc/internal";
import { checkOptions, toRefusal } from "../errors.js";
import { ACCESS } from "../check.js";
import type { Core } from "../core.js";
import { andThen, attempt } from "../maybe-async.js";
import { authorize, credentialsFrom, identify, subjectOf, toGuard, type Guard } from "../pipeline/access.js";
import { inContext } from "../pipeline/log-context.js";
import type { Settings } from "../settings.js";
import type { Access, Handler, Registration } from "../types.js";
import { envelopeUrl, isUnder, pathOf, toPathPrefix } from "../url.js";
import { contextOfRequest } from "./request-context.js";
import { sendError } from "./respond.js";

export interface MountOptions<Principal = unknown> {
  /** A function gets `{ method, path }` as its `args`. A server with `authenticate` needs this. */
  access?: Access<Principal>;
}

export const OWN_ACCESS = Symbol.for("@kc/websrv.access");

const RULES: Rules<MountOptions> = { access: ACCESS };

/** The request that a mounted handler gets. As in Express, `url` is what follows the mount's prefix. */
export interface MountedRequest<Principal = unknown> extends IncomingMessage {
  principal?: Principal;
  /** The part of the path that was taken off `url`. */
  baseUrl?: string;
  originalUrl?: string;
}

export interface Mount {
  /** `/a/b`, or the empty text for the root. */
  readonly prefix: string;
  readonly handler: Handler;
  readonly guard: Guard;
  /** A health probe must not fail because its sender is busy. */
  readonly isRateLimited: boolean;
}

/** A handler from `createDefaultHandler` may carry an `access` of its own, whose rule it runs itself. */
function toMount(settings: Settings, name: string, handler: Handler, access: Access | undefined): Mount {
  const { [OWN_ACCESS]: own } = handler as { [OWN_ACCESS]?: "public" | "authenticated" };
  return { prefix: "", handler, guard: toGuard(settings, name, [access, own]), isRateLimited: true };
}

export function toDefaultMount(settings: Settings, handler: Handler): Mount {
  return toMount(settings, "defaultHandlerAccess", handler, settings.defaultHandlerAccess);
}

/** `/%61dmin` is `/admin` to a handler, so it must be to the choice of mount and to a rule too. */
export function unescapePlainCharacters(path: string): string {
  return path.replace(/%[\da-f]{2}/gi, (escape) => {
    const character = String.fromCharCode(parseInt(escape.slice(1), 16));
    return /[\w.~!$&'()*+,;=:@-]/.test(character) ? character : escape.toUpperCase();
  });
}

export class Mounts {
  /** Longest prefix first, and newest first among equals. */
  #mounts: Mount[] = [];
  readonly #held = new Set<Mount>();
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  add(pathPrefix: string, handler: Handler, options: MountOptions = {}, isRateLimited = true): Registration {
    const { access } = checkOptions("mount", options, RULES);
    const prefix = toPathPrefix("The mount's path", pathPrefix);
    checkOptions.value("The mount's handler", handler, rule.func);
    const mount = {
      ...toMount(this.#settings, `The access of ${prefix || "/"}`, handler, access),
      prefix,
      isRateLimited,
    };
    this.#mounts = [mount, ...this.#mounts].sort((a, b) => b.prefix.length - a.prefix.length);
    return this.#settings.register((state) => {
      if (state === "held") this.#held.add(mount);
      else this.#held.delete(mount);
      if (state === "disposed") this.#mounts = this.#mounts.filter((other) => other !== mount);
    });
  }

  find(path: string): Mount | undefined {
    const plain = path.includes("%") ? unescapePlainCharacters(path) : path;
    for (const mount of this.#mounts) if (isUnder(plain, mount.prefix) && !this.#held.has(mount)) return mount;
    return undefined;
  }
}

/** Takes the prefix off the request's URL, and returns a function that puts it back. */
function enter(req: MountedRequest, prefix: string): () => void {
  const { url = "/", baseUrl } = req;
  const depth = prefix.split("/").length;
  const rest = url.slice(pathOf(url).split("/", depth).join("/").length);
  req.originalUrl ??= url;
  req.baseUrl = (baseUrl ?? "") + prefix;
  req.url = rest.startsWith("/") ? rest : `/${rest}`;
  return () => void Object.assign(req, { url, baseUrl });
}

/** Runs a mount or the default handler behind its access rule. `passOn` gets the request if the handler calls `next`. */
export function serveMount(
  core: Core,
  mount: Mount,
  req: MountedRequest,
  res: ServerResponse,
  passOn: () => void,
): void {
  const { settings, pipeline } = core;
  const { guard, handler, prefix } = mount;
  const path = pathOf(req.url ?? "");
  const url = envelopeUrl(path);
  const context = contextOfRequest(settings, req);

  function fail(error: unknown): void {
    sendError(req, res, url, pipeline.explain(toRefusal(error) ?? error, url));
  }
  function run(): unknown {
    const leave = prefix === "" ? undefined : enter(req, prefix);
    return handler(req, res, (error) => {
      leave?.();
      if (error) fail(error);
      else void attempt(passOn, fail);
    });
  }
  function admit(): unknown {
    if (guard.isPublic) return run();
    return andThen(identify(settings, credentialsFrom("http", req.headers)), (principal) => {
      req.principal = principal;
      context.user = subjectOf(principal) ?? context.user;
      return andThen(
        authorize(guard.rules, principal, { method: req.method, path: unescapePlainCharacters(path) }),
        run,
      );
    });
  }
  void inContext(settings, context, () => attempt(admit, fail));
}
