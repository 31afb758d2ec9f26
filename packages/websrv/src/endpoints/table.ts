import { currentScope } from "@kc/internal";
import { statusError, type HttpError } from "../errors.js";
import { withAlternatives, type Format } from "../formats/format.js";
import type { Settings } from "../settings.js";
import type { Registration } from "../types.js";
import { decodeEscapes } from "../url.js";
import { toKey } from "./columns.js";
import { endpointPath, toEndpoint, type Endpoint } from "./endpoint.js";
import { RouteNode, search, type Entry, type Match, type Path } from "./route-tree.js";
import type { EndpointDefinition, EndpointKey } from "./types.js";

export interface Route {
  readonly endpoint: Endpoint;
  /** The path with no leading slash, if the table keeps this route ready. */
  readonly url?: string;
  /** The return type that the URL's suffix names, if it has one. */
  readonly format?: Format | undefined;
  /** What the URL gives the path's parameters. */
  readonly pathValues?: Readonly<Record<string, string>> | undefined;
}

interface ParsedPath extends Path {
  library: RouteNode;
  version: number | "latest";
}

/** Upserts that are never disposed must not pile up. Past this many for one key, the oldest is forgotten. */
const MAX_REGISTRATIONS = 100;

export const withDot = (reference: string) => (reference.startsWith(".") ? reference : `.${reference}`);

function compare({ row: a }: Endpoint, { row: b }: Endpoint): number {
  return a.library.localeCompare(b.library) || a.relativeUrl.localeCompare(b.relativeUrl) || a.version - b.version;
}

function formatNamed(endpoint: Endpoint, suffix: string): Format | undefined {
  return withAlternatives(endpoint.formats).find(({ suffixes }) => suffixes.includes(suffix));
}

function toRoute({ node, values, suffix, endsInParameter }: Match, version: number | "latest"): Route | undefined {
  const endpoint = node.current(version);
  if (!endpoint) return undefined;
  // With one return type there is nothing to choose, so `files/:name` gets the whole of `notes.txt`.
  if (endsInParameter && endpoint.formats.length === 1) return undefined;
  const format = suffix === undefined ? undefined : formatNamed(endpoint, suffix);
  if (suffix !== undefined && !format) return undefined;
  if (values.length === 0) return { endpoint, format };
  // Once it is decoded, a value could lead out of a folder or a URL that the function joins it to.
  if (values.some((value) => /(?:^|[/\\])\.\.(?:[/\\]|$)/.test(value))) {
    throw statusError(400, "A value in the path cannot have .. as a segment");
  }
  const pathValues: Record<string, string> = {};
  endpoint.pathNames.forEach((name, i) => (pathValues[name] = values[i]!));
  return { endpoint, format, pathValues };
}

export class EndpointTable {
  readonly #settings: Settings;
  readonly #libraries = new Map<string, RouteNode>();
  /** Each endpoint with no parameter, under the usual spelling of its path, so that most requests need no parsing. */
  readonly #routes = new Map<string, Route>();
  readonly #byReference = new Map<string, Set<Endpoint>>();
  readonly #methodUses = new Map<string, number>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  upsert(definition: EndpointDefinition): Registration {
    const entry: Entry = {
      endpoint: toEndpoint(this.#settings, definition),
      version: currentScope()?.version,
      isHeld: false,
    };
    const change = (edit: (stack: Entry[]) => Entry[]) => this.#change(entry.endpoint.row, edit);
    change((stack) => [...stack, entry].slice(-MAX_REGISTRATIONS));
    return this.#settings.register((state) => {
      change((stack) => {
        entry.isHeld = state === "held";
        return state === "disposed" ? stack.filter((other) => other !== entry) : stack;
      });
    });
  }

  remove(given: EndpointKey): boolean {
    const key = toKey(given);
    const scope = currentScope();
    // A library's old version, as it cleans up, must not take away what its new one has registered.
    const isSpared = ({ version }: Entry) => scope?.isEnding && version !== scope.version;
    let wasThere = false;
    this.#change(key, (stack) => {
      const others = stack.filter((entry) => entry.endpoint.row.relativeUrl !== key.relativeUrl || isSpared(entry));
      wasThere = others.length < stack.length;
      return others;
    });
    return wasThere;
  }

  list(): Endpoint[] {
    const nodes = [...this.#libraries.values()].flatMap((library) => [...library.descendants()]);
    return nodes.flatMap((node) => node.served()).sort(compare);
  }

  usesMethod(method: string): boolean {
    return Boolean(this.#methodUses.get(method));
  }

  find(path: string): Route | undefined {
    const known = this.#routes.get(path);
    if (known) return known;
    const parsed = this.#parse(path);
    return parsed && search(parsed.library, parsed, (match) => toRoute(match, parsed.version));
  }

  /** The route of a URL that has no leading slash, or a 404. */
  routeAt(url: string): Route {
    const route = this.find(`/${url}`);
    if (!route) throw this.notFound(`/${url}`);
    return route;
  }

  usersOf(reference: string): Endpoint[] {
    return [...(this.#byReference.get(withDot(reference)) ?? [])];
  }

  /** For a path that `find` did not know: the versions that it would have known. */
  otherVersions(path: string): number[] {
    const parsed = this.#parse(path);
    const node = parsed && search(parsed.library, parsed, ({ node }) => (node.served().length > 0 ? node : undefined));
    return !node || node.current(parsed.version) ? [] : node.served().map(({ row }) => row.version);
  }

  notFound(path: string): HttpError {
    const names = this.otherVersions(path).map((version) => this.#settings.versionPrefix + version);
    if (names.length > 0) return statusError(404, `Available versions: ${names.join(", ")}`);
    const { endpoint } = this.find(path.replace(/\.[^./]*$/, "")) ?? {};
    const suffixes = endpoint && withAlternatives(endpoint.formats).map(({ suffixes }) => `.${suffixes[0]}`);
    return statusError(404, suffixes && `Available suffixes: ${suffixes.join(", ")}`);
  }

  #parse(path: string): ParsedPath | undefined {
    const { apiRoot, versionPrefix } = this.#settings;
    if (!path.startsWith(`${apiRoot}/`)) return undefined;
    const escaped = path.slice(apiRoot.length + 1).split("/");
    const [libraryName = "", versionName = "", ...segments] = escaped.map(decodeEscapes);
    const library = this.#libraries.get(libraryName);
    const number = versionName.slice(versionPrefix.length);
    if (!library || segments.length === 0) return undefined;
    if (!versionName.startsWith(versionPrefix) || !/^(latest|\d+(\.\d+)?)$/.test(number)) return undefined;
    const version = number === "latest" ? number : Number(number);
    const last = escaped.at(-1)!;
    const dot = last.lastIndexOf(".");
    if (dot === -1) return { library, version, segments };
    const [stem, suffix] = [last.slice(0, dot), last.slice(dot + 1)].map(decodeEscapes);
    return { library, version, segments, stem, suffix };
  }

  /** Edits a key's registrations and brings the indexes up to date. */
  #change(key: EndpointKey, edit: (stack: Entry[]) => Entry[]): void {
    const library = this.#libraries.get(key.library) ?? new RouteNode();
    library.edit(key.relativeUrl.split("/"), (node) => {
      const before = node.current(key.version);
      const stack = edit(node.versions.get(key.version) ?? []);
      if (stack.length > 0) node.versions.set(key.version, stack);
      else node.versions.delete(key.version);
      const after = node.current(key.version);
      if (before) this.#index(before, -1);
      if (after) this.#index(after, 1);

      for (const version of [key.version, "latest"] as const) {
        const path = endpointPath(this.#settings, key, version);
        const endpoint = node.current(version);
        if (endpoint?.pathNames.length === 0) this.#routes.set(path, { endpoint, url: path.slice(1) });
        else this.#routes.delete(path);
      }
    });
    if (library.isEmpty) this.#libraries.delete(key.library);
    else this.#libraries.set(key.library, library);
  }

  #index(endpoint: Endpoint, change: 1 | -1): void {
    for (const [method, { targetFunc }] of endpoint.operations) {
      this.#methodUses.set(method, (this.#methodUses.get(method) ?? 0) + change);
      if (typeof targetFunc !== "string") continue;
      const reference = withDot(targetFunc);
      const users = this.#byReference.get(reference) ?? new Set();
      if (change > 0) users.add(endpoint);
      else users.delete(endpoint);
      if (users.size > 0) this.#byReference.set(reference, users);
      else this.#byReference.delete(reference);
    }
  }
}
