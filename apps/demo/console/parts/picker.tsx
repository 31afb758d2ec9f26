interface PickerProps<Item> {
  label: string;
  items: Item[];
  current: Item;
  describe: (item: Item) => [title: string, detail: string];
  onPick: (item: Item) => void;
}

/** A list of which one item is open beside it. */
export function Picker<Item>({ label, items, current, describe, onPick }: PickerProps<Item>) {
  return (
    <div class="picker card" role="group" aria-label={label}>
      <h2>{label}</h2>
      {items.map((item) => {
        const [title, detail] = describe(item);
        return (
          <button aria-pressed={item === current} onClick={() => onPick(item)}>
            <span>{title}</span> <small>{detail}</small>
          </button>
        );
      })}
    </div>
  );
}
