import { Fragment, type ComponentChildren } from "preact";
import { readRoute, show, useRoute } from "../route.js";
import { Empty } from "./states.js";

interface PickerProps<Item> {
  label: string;
  /** The parameter of the URL that holds the open item's id. */
  name: string;
  /** The other parameters that last from one item to the next. */
  keep?: string[];
  items: Item[];
  idOf: (item: Item) => string;
  /** The id of the item to open when the URL names none. Without such an item, the first in the list opens. */
  initial: string;
  describe: (item: Item) => [title: string, detail: string];
  isWide?: boolean;
  /** Shown when there are no items. */
  empty: ComponentChildren;
  children: (item: Item) => ComponentChildren;
}

/** A list of which one item is open beside it. On a narrow screen the list is a drop-down. */
export function Picker<Item>(props: PickerProps<Item>) {
  const { label, name, keep = [], items, idOf, initial, describe, isWide, empty, children } = props;
  const { values } = useRoute();
  if (items.length === 0) return <>{empty}</>;
  const find = (id: string) => items.find((item) => idOf(item) === id);
  const open = (id: string) =>
    show({ [name]: id, ...Object.fromEntries(keep.map((key) => [key, readRoute().values[key]])) });
  const picked = values[name];
  const current = picked === undefined ? (find(initial) ?? items[0]) : find(picked);
  return (
    <div class={isWide ? "split wide" : "split"}>
      <div class="picker card" role="group" aria-label={label}>
        <h2>{label}</h2>
        {items.map((item) => {
          const [title, detail] = describe(item);
          return (
            <button key={idOf(item)} aria-pressed={item === current} onClick={() => open(idOf(item))}>
              <span>{title}</span> <small>{detail}</small>
            </button>
          );
        })}
      </div>
      <select
        aria-label={label}
        value={current ? idOf(current) : ""}
        onChange={(event) => open(event.currentTarget.value)}
      >
        {items.map((item) => (
          <option value={idOf(item)}>{describe(item).join(" · ")}</option>
        ))}
      </select>
      {current ? (
        <Fragment key={idOf(current)}>{children(current)}</Fragment>
      ) : (
        <Empty title={`No ${name} ${picked}`}>It does not exist, or you may not see it.</Empty>
      )}
    </div>
  );
}
