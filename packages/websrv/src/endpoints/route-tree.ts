import { parameterName, type Endpoint } from "./endpoint.js";

export interface Entry {
  readonly endpoint: Endpoint;
  /** The version of the library that registered it, if one did. */
  readonly version: object | undefined;
  /** It waits for a reload's commit, and does not serve yet. */
  isHeld: boolean;
}

/** The registrations of one path, by version, oldest first. Paths that differ only in a parameter's name are one. */
export class RouteNode {
  readonly versions = new Map<number, Entry[]>();
  readonly literals = new Map<string, RouteNode>();
  parameter: RouteNode | undefined;

  current(version: number | "latest"): Endpoint | undefined {
    if (version === "latest") return this.served().at(-1);
    return this.versions.get(version)?.findLast(({ isHeld }) => !isHeld)?.endpoint;
  }

  /** The endpoint of each version, lowest first. */
  served(): Endpoint[] {
    return [...this.versions.keys()].sort((a, b) => a - b).flatMap((version) => this.current(version) ?? []);
  }

  /** Runs `edit` on the node at these segments of a relative URL, then drops the nodes that it left empty. */
  edit([segment, ...rest]: readonly string[], edit: (node: RouteNode) => void): void {
    if (segment === undefined) return edit(this);
    const isParameter = parameterName(segment) !== undefined;
    const child = (isParameter ? this.parameter : this.literals.get(segment)) ?? new RouteNode();
    child.edit(rest, edit);
    if (isParameter) this.parameter = child.isEmpty ? undefined : child;
    else if (child.isEmpty) this.literals.delete(segment);
    else this.literals.set(segment, child);
  }

  get isEmpty(): boolean {
    return this.versions.size === 0 && this.literals.size === 0 && !this.parameter;
  }

  *descendants(): Generator<RouteNode> {
    yield this;
    for (const child of this.literals.values()) yield* child.descendants();
    if (this.parameter) yield* this.parameter.descendants();
  }
}

/** One way to read a path as a node's. */
export interface Match {
  readonly node: RouteNode;
  /** What the parameters matched, in order. */
  readonly values: readonly string[];
  /** What follows the last dot, if that was left off the last segment. */
  readonly suffix?: string;
  readonly endsInParameter?: boolean;
}

export interface Path {
  readonly segments: readonly string[];
  /** The last segment's halves, if it has a dot that is not escaped. */
  readonly stem?: string;
  readonly suffix?: string;
}

/** Offers each reading of a path to `accept`, literal segments before parameters, and gives its first answer. */
export function search<Found>(
  node: RouteNode,
  path: Path,
  accept: (match: Match) => Found | undefined,
  depth = 0,
  values: readonly string[] = [],
): Found | undefined {
  const { segments, stem, suffix } = path;
  const segment = segments[depth]!;
  const literal = node.literals.get(segment);
  const parameter = segment === "" ? undefined : node.parameter;
  if (depth < segments.length - 1) {
    return (
      (literal && search(literal, path, accept, depth + 1, values)) ??
      (parameter && search(parameter, path, accept, depth + 1, [...values, segment]))
    );
  }
  const stemmed = stem === undefined ? undefined : node.literals.get(stem);
  return (
    (literal && accept({ node: literal, values })) ??
    (stemmed && accept({ node: stemmed, values, suffix })) ??
    (parameter && stem
      ? accept({ node: parameter, values: [...values, stem], suffix, endsInParameter: true })
      : undefined) ??
    (parameter && accept({ node: parameter, values: [...values, segment] }))
  );
}
