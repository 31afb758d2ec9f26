interface Link<T> {
  item: T;
  next?: Link<T>;
}

/** A queue. An array's `shift` takes time in proportion to its length once that is large. */
export class Fifo<T> {
  length = 0;
  #first: Link<T> | undefined;
  #last: Link<T> | undefined;

  push(item: T): void {
    const link = { item, next: undefined };
    if (this.length++ === 0) this.#first = link;
    else this.#last!.next = link;
    this.#last = link;
  }

  shift(): T | undefined {
    const link = this.#first;
    if (!link) return undefined;
    this.#first = link.next;
    if (--this.length === 0) this.#last = undefined;
    return link.item;
  }
}
