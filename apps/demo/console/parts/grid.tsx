import type { ComponentChildren } from "preact";

export interface GridColumn<Row> {
  title: string;
  /** Shown small, beside the title. */
  hint?: string;
  isNumeric?: boolean;
  cell: (row: Row) => ComponentChildren;
}

export function Grid<Row>({ label, columns, rows }: { label: string; columns: GridColumn<Row>[]; rows: Row[] }) {
  const classOf = (column: GridColumn<Row>) => (column.isNumeric ? "numeric" : undefined);
  return (
    // Focusable, so that the keyboard can scroll it.
    <div class="grid" tabIndex={0} role="group" aria-label={label}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={classOf(column)}>
                {column.title} {column.hint && <small>{column.hint}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {columns.map((column) => (
                <td class={classOf(column)}>{column.cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
