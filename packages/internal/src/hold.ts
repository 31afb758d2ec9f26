// How a server or a scheduler learns which version of a library is calling it, though it does not import @kc/require.
// The key is in the global registry, because every package has its own copy of this file.

const FINDERS: unique symbol = Symbol.for("@kc/require.scopes");

/** Changes that wait for a reload. In the end exactly one of `commit` and `abort` is called. */
export interface Participant {
  /** Does what takes time or can fail, once `init` has succeeded. A rejection fails the reload. */
  prepare?(): Promise<void>;
  /** Runs in the same synchronous step as the switch of references. */
  commit(): void;
  abort?(): unknown;
}

export interface Reload {
  /** Whether the reference still holds the old version's value, which the commit will replace. */
  replaces(reference: string): boolean;
  join(participant: Participant): void;
}

/** The version of a library whose code is running. */
export interface Scope {
  /** Tells one version from another. */
  readonly version: object;
  /** Set if an older version is serving. What this one registers must then wait for the commit. */
  readonly reload?: Reload | undefined;
  /** The version is being released, and so must not take away what another version has registered. */
  readonly isEnding?: boolean;
  /** Has `release` called when the version is replaced, fails or is unloaded. */
  own(release: () => unknown): unknown;
}

type Finder = () => Scope | undefined;
const shared = globalThis as { [FINDERS]?: Set<Finder> };

/** It is set while a library loads, initialises or is released, across `await` too. */
export function currentScope(): Scope | undefined {
  if (!shared[FINDERS]?.size) return undefined;
  for (const find of shared[FINDERS]) {
    const scope = find();
    if (scope) return scope;
  }
  return undefined;
}

export const currentReload = () => currentScope()?.reload;

/** Lets `currentScope` see a loader's libraries, until the function that this returns is called. */
export function announceScopes(find: Finder): () => void {
  const finders = (shared[FINDERS] ??= new Set());
  finders.add(find);
  return () => void finders.delete(find);
}
