export const formatCount = (count: number) => count.toLocaleString("en-US");

/** `2026-12-25 16:35:00 UTC`, as the server's log has it. */
export function formatTime(iso: string | null): string {
  return iso ? `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC` : "—";
}

export function formatValue(value: unknown): string {
  if (value === null || value === undefined) return "";
  return typeof value === "string" ? value : JSON.stringify(value);
}
