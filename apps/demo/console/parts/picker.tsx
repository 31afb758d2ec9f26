import { Fragment, type ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface PickerProps<Item> {
  label: string;
  items: Item[];
  idOf: (item: Item) => string;
  /** The id of the item to open first. Without such an item, the first in the list opens. */
  initial: string;
  describe: (item: Item) => [title: string, detail: string];
  isWide?: boolean;
  /** Shown when there are no items. */
  empty: ComponentChildren;
  children: (item: Item) => ComponentChildren;
}

/** A list of which one item is open beside it. */
export function Picker<Item>({ label, items, idOf, initial, describe, isWide, empty, children }: PickerProps<Item>) {
  const [picked, setPicked] = useState(initial);
  const current = items.find((item) => idOf(item) === picked) ?? items[0];
  if (!current) return <>{empty}</>;
  return (
    <div class={isWide ? "split wide" : "split"}>
      <div class="picker card" role="group" aria-label={label}>
        <h2>{label}</h2>
        {items.map((item) => {
          const [title, detail] = describe(item);
          return (
            <button aria-pressed={item === current} onClick={() => setPicked(idOf(item))}>
              <span>{title}</span> <small>{detail}</small>
            </button>
          );
        })}
      </div>
      <Fragment key={idOf(current)}>{children(current)}</Fragment>
    </div>
  );
}
