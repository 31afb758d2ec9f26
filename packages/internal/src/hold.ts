// How a server or a scheduler takes part in a reload of @kc/require, though neither package imports the other.
// The keys are in the global registry, because every package has its own copy of this file.

export const HOLD: unique symbol = Symbol.for("@kc/require.hold");
const FINDERS: unique symbol = Symbol.for("@kc/require.reloads");

/** A registration that can take part in the commit of a reload. */
export interface Holdable {
  /**
   * Takes the registration out of effect, so that whatever it displaced serves again, exactly as it was. The function
   * that this returns puts it back into effect, at once and without throwing, unless it has been disposed of since. If
   * the reload fails, that function is never called and the registration is disposed of instead.
   */
  [HOLD](): () => void;
  dispose(): unknown;
}

/** Changes that wait for a reload. In the end exactly one of `commit` and `abort` is called. */
export interface Participant {
  /** Does what takes time or can fail, once `init` has succeeded. A rejection fails the reload. */
  prepare?(): Promise<void>;
  /** Runs in the same synchronous step as the switch of references. */
  commit(): void;
  abort(): unknown;
}

export interface Reload {
  /** Whether the reference still holds the old version's value, which the commit will replace. */
  replaces(reference: string): boolean;
  /** Keeps a registration out of effect until the commit. Holding it a second time does nothing. */
  hold(registration: Holdable): void;
  join(participant: Participant): void;
}

type Finder = () => Reload | undefined;
const shared = globalThis as { [FINDERS]?: Set<Finder> };

/**
 * The reload whose new code is calling, across `await` too. Whatever registers something asks this at once, because
 * the library may await before it passes the registration to `own`.
 */
export function currentReload(): Reload | undefined {
  for (const find of shared[FINDERS] ?? []) {
    const reload = find();
    if (reload) return reload;
  }
  return undefined;
}

/** Lets `currentReload` see a loader's reloads, until the function that this returns is called. */
export function announceReloads(find: Finder): () => void {
  const finders = (shared[FINDERS] ??= new Set());
  finders.add(find);
  return () => void finders.delete(find);
}
