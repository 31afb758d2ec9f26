const DEFAULT_BYTES = 134_217_728;
/** By default there is room for this many of the largest body that an endpoint allows. */
const LARGEST_BODIES = 8;

/** The part of a body or a message that has arrived. */
export interface Unfinished {
  /** Says how many bytes are held now, and for whom. Every caller that has not signed in is the one owner `undefined`. */
  hold(bytes: number, owner?: string): void;
}

interface Share {
  bytes: number;
  /** What lets go of each of the owner's bodies, oldest first. */
  readonly drops: Set<() => void>;
}

/**
 * Bounds the total of the bodies and messages that are still arriving, on every transport. Past the bound, the oldest
 * of whoever holds the most is dropped, so a flood costs only its sender.
 */
export class UnfinishedBodies {
  readonly #shares = new Map<string | undefined, Share>();
  readonly #limit: number | undefined;
  #defaultLimit = DEFAULT_BYTES;
  #total = 0;

  constructor(limit: number | undefined) {
    this.#limit = limit;
  }

  /** @param onDropped must free the bytes. Whatever is reported after it is ignored. */
  open(maxBytes: number, onDropped: () => void): Unfinished {
    this.#defaultLimit = Math.max(this.#defaultLimit, maxBytes * LARGEST_BODIES);
    let held = 0;
    let heldFor: string | undefined;
    let isDropped = false;
    const drop = () => {
      hold(0);
      isDropped = true;
      onDropped();
    };
    const hold = (bytes: number, owner?: string) => {
      if (isDropped || bytes === held) return;
      // A body stays with the owner that it began under.
      if (held === 0) heldFor = owner;
      const share = this.#shares.get(heldFor) ?? { bytes: 0, drops: new Set() };
      share.bytes += bytes - held;
      this.#total += bytes - held;
      held = bytes;
      if (bytes > 0) share.drops.add(drop);
      else share.drops.delete(drop);
      if (share.bytes > 0) this.#shares.set(heldFor, share);
      else this.#shares.delete(heldFor);
      if (bytes > 0) this.#trim();
    };
    return { hold };
  }

  #trim(): void {
    while (this.#total > (this.#limit ?? this.#defaultLimit)) {
      const [drop] = [...this.#shares.values()].reduce((most, share) =>
        share.bytes > most.bytes ? share : most,
      ).drops;
      drop!();
    }
  }
}
