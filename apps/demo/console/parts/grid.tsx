import type { ComponentChildren } from "preact";

export interface GridColumn<Row> {
  title: string;
  /** Shown small, beside the title. */
  hint?: string;
  isNumeric?: boolean;
  /** Makes the title a button. */
  onSort?: () => void;
  order?: "ascending" | "descending";
  cell: (row: Row) => ComponentChildren;
}

interface GridProps<Row> {
  label: string;
  columns: GridColumn<Row>[];
  rows: Row[];
  /** For rows that move while they are shown, so that the focus and an open cell move with them. */
  keyOf?: (row: Row) => string;
}

export function Grid<Row>({ label, columns, rows, keyOf }: GridProps<Row>) {
  const classOf = (column: GridColumn<Row>) => (column.isNumeric ? "numeric" : undefined);
  return (
    // Focusable, so that the keyboard can scroll it.
    <div class="grid" tabIndex={0} role="group" aria-label={label}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={classOf(column)} aria-sort={column.order}>
                {column.onSort ? (
                  <button class="plain" aria-label={`Sort by ${column.title}`} onClick={column.onSort}>
                    {column.title}
                  </button>
                ) : (
                  column.title
                )}{" "}
                {column.hint && <small>{column.hint}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf?.(row)}>
              {columns.map((column) => (
                <td class={classOf(column)} data-title={column.title}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
