import { FileError } from "../../errors.js";
import type { Selection } from "../selection.js";

/** What one result may take. */
export interface ResultBounds {
  maxResultBytes: number;
  maxGroups: number;
  maxRows: number;
}

export const tooLarge = (message: string) => new FileError("ResultTooLargeException", message);

export function checkBytes(bytes: number, { maxResultBytes }: ResultBounds): void {
  if (bytes <= maxResultBytes) return;
  throw tooLarge(
    `The result is over the limit of ${maxResultBytes} bytes (maxResultBytes). Read fewer rows or columns, or use scan`,
  );
}

/** `found` counts the rows so far, before the offset and limit apply. */
export function checkRows(
  found: number,
  { offset, limit }: Pick<Selection, "offset" | "limit">,
  { maxRows }: ResultBounds,
): void {
  if (Math.min(found - offset, limit) <= maxRows) return;
  throw tooLarge(`The result has more than ${maxRows} rows (maxRows). Narrow it, give a limit, or use scan`);
}
