export interface Column {
  name: string;
  type: string;
}

export interface Table {
  name: string;
  kind: string;
  columns: Column[];
  /** Null when the table is damaged. */
  rows: number | null;
}

export type Row = Record<string, unknown>;

export const isNumeric = ({ type }: Column) => ["short", "int", "long", "real", "float"].includes(type);
