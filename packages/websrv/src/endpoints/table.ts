import { statusError, type HttpError } from "../errors.js";
import type { Format } from "../formats/return-types.js";
import type { Settings } from "../settings.js";
import type { Registration } from "../types.js";
import { decodeEscapes } from "../url.js";
import { endpointPath, toEndpoint, toKey, type Endpoint } from "./endpoint.js";
import type { EndpointDefinition, EndpointKey } from "./types.js";

export interface Route {
  readonly endpoint: Endpoint;
  /** The return types that this URL may give: all of the endpoint's, or the one that its suffix names. */
  readonly formats: readonly Format[];
}

/** The versions of one library and relative URL, each with its registrations, oldest first. */
type Versions = Map<number, Endpoint[]>;

interface ParsedPath {
  library: string;
  version: number | "latest";
  relativeUrl: string;
}

/** Upserts that are never disposed must not pile up. Past this many for one key, the oldest is forgotten. */
const maxRegistrations = 100;

const familyOf = (library: string, relativeUrl: string) => `${library}/${relativeUrl}`;
const withDot = (reference: string) => (reference.startsWith(".") ? reference : `.${reference}`);

function splitSuffix(relativeUrl: string): [stem: string, suffix: string] {
  const dot = relativeUrl.lastIndexOf(".");
  return dot === -1 ? [relativeUrl, ""] : [relativeUrl.slice(0, dot), relativeUrl.slice(dot + 1)];
}

function current(versions: Versions | undefined, version: number | "latest"): Endpoint | undefined {
  return versions?.get(version === "latest" ? Math.max(...versions.keys()) : version)?.at(-1);
}

function compare({ row: a }: Endpoint, { row: b }: Endpoint): number {
  return a.library.localeCompare(b.library) || a.relativeUrl.localeCompare(b.relativeUrl) || a.version - b.version;
}

export class EndpointTable {
  readonly #settings: Settings;
  readonly #families = new Map<string, Versions>();
  /** Each endpoint under the usual spelling of its path, so that most requests need no parsing. */
  readonly #routes = new Map<string, Route>();
  readonly #byReference = new Map<string, Set<Endpoint>>();
  readonly #methodUses = new Map<string, number>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  upsert(definition: EndpointDefinition): Registration {
    const endpoint = toEndpoint(this.#settings, definition);
    const change = (edit: (stack: Endpoint[]) => Endpoint[]) => this.#change(endpoint.row, edit);
    change((stack) => [...stack, endpoint].slice(-maxRegistrations));
    return { dispose: () => void change((stack) => stack.filter((other) => other !== endpoint)) };
  }

  remove(key: EndpointKey): boolean {
    return this.#change(toKey(key), () => []);
  }

  list(): Endpoint[] {
    const stacks = [...this.#families.values()].flatMap((versions) => [...versions.values()]);
    return stacks.flatMap((stack) => stack.slice(-1)).sort(compare);
  }

  usesMethod(method: string): boolean {
    return Boolean(this.#methodUses.get(method));
  }

  find(path: string): Route | undefined {
    return this.#routes.get(path) ?? this.#search(path);
  }

  /** The endpoint at a URL that has no leading slash, or a 404. */
  endpointAt(url: string): Endpoint {
    const route = this.find(`/${url}`);
    if (!route) throw this.notFound(`/${url}`);
    return route.endpoint;
  }

  usersOf(reference: string): Endpoint[] {
    return [...(this.#byReference.get(withDot(reference)) ?? [])];
  }

  /** For a path that `find` did not know: the versions that it would have known. */
  otherVersions(path: string): number[] {
    const parsed = this.#parse(path);
    if (!parsed) return [];
    const { library, version, relativeUrl } = parsed;
    const versions =
      this.#families.get(familyOf(library, relativeUrl)) ??
      this.#families.get(familyOf(library, splitSuffix(relativeUrl)[0]));
    return !versions || current(versions, version) ? [] : [...versions.keys()].sort((a, b) => a - b);
  }

  notFound(path: string): HttpError {
    const names = this.otherVersions(path).map((version) => this.#settings.versionPrefix + version);
    return statusError(404, names.length > 0 ? `Available versions: ${names.join(", ")}` : undefined);
  }

  #search(path: string): Route | undefined {
    const parsed = this.#parse(path);
    if (!parsed) return undefined;
    const { library, version, relativeUrl } = parsed;
    const exact = current(this.#families.get(familyOf(library, relativeUrl)), version);
    if (exact) return { endpoint: exact, formats: exact.formats };
    const [stem, suffix] = splitSuffix(relativeUrl);
    const endpoint = current(this.#families.get(familyOf(library, stem)), version);
    const format = endpoint?.formats.find(({ suffixes }) => suffixes.includes(suffix));
    return endpoint && format && { endpoint, formats: [format] };
  }

  #parse(path: string): ParsedPath | undefined {
    const { apiRoot, versionPrefix } = this.#settings;
    if (!path.startsWith(`${apiRoot}/`)) return undefined;
    const names = path
      .slice(apiRoot.length + 1)
      .split("/")
      .map(decodeEscapes);
    const [library = "", versionName = "", ...rest] = names;
    if (!versionName.startsWith(versionPrefix) || names.some((name) => name.includes("/"))) return undefined;
    const version = versionName.slice(versionPrefix.length);
    if (!/^(latest|\d+(\.\d+)?)$/.test(version)) return undefined;
    return { library, version: version === "latest" ? version : Number(version), relativeUrl: rest.join("/") };
  }

  /** Edits a key's registrations and brings the indexes up to date. Returns whether it had any before. */
  #change(key: EndpointKey, edit: (stack: Endpoint[]) => Endpoint[]): boolean {
    const family = familyOf(key.library, key.relativeUrl);
    const versions = this.#families.get(family) ?? (new Map() as Versions);
    const before = current(versions, key.version);
    const stack = edit(versions.get(key.version) ?? []);
    if (stack.length > 0) versions.set(key.version, stack);
    else versions.delete(key.version);
    if (versions.size > 0) this.#families.set(family, versions);
    else this.#families.delete(family);

    for (const version of [key.version, "latest"] as const) {
      const path = endpointPath(this.#settings, key, version);
      const endpoint = current(versions, version);
      if (endpoint) this.#routes.set(path, { endpoint, formats: endpoint.formats });
      else this.#routes.delete(path);
    }
    const after = stack.at(-1);
    if (before) this.#index(before, -1);
    if (after) this.#index(after, 1);
    return before !== undefined;
  }

  #index(endpoint: Endpoint, change: 1 | -1): void {
    const { methods, targetFunc } = endpoint.row;
    for (const method of methods) this.#methodUses.set(method, (this.#methodUses.get(method) ?? 0) + change);
    if (typeof targetFunc !== "string") return;
    const reference = withDot(targetFunc);
    const users = this.#byReference.get(reference) ?? new Set();
    if (change > 0) users.add(endpoint);
    else users.delete(endpoint);
    if (users.size > 0) this.#byReference.set(reference, users);
    else this.#byReference.delete(reference);
  }
}
