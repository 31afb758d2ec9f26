export const formatCount = (count: number) => count.toLocaleString("en-US");

/** `2026-12-25 16:35:00 UTC`, as the server's log has it. */
export function formatTime(iso: string | null): string {
  return iso ? `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC` : "—";
}

/** Keeps seven significant digits, as q's console does, and never drops a whole digit or a cent. */
export function shorten(number: number): number {
  return Number(Math.abs(number) >= 1e5 ? number.toFixed(2) : number.toPrecision(7));
}

/** A value on one line, with short numbers. */
export function formatShort(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "string") return value;
  return JSON.stringify(value, (_, part: unknown) => (typeof part === "number" ? shorten(part) : part));
}

export function formatInFull(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value, null, 2);
}
