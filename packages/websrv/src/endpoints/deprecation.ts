import { invalidColumn } from "./columns.js";
import type { Deprecation } from "./types.js";

function toDate(column: string, value: Date | string): Date {
  const date = new Date(value);
  // `Date` finds February 2001 in "use version 2".
  const isProse = typeof value === "string" && !/^\s*(\d{4}\b|\w{3}, \d)/.test(value);
  if (isProse || Number.isNaN(date.getTime())) throw invalidColumn(column, value, "a Date or an ISO 8601 date");
  return date;
}

/** The headers of RFC 9745 and RFC 8594. */
export function deprecationHeaders(deprecated: true | Date | string | Deprecation): Record<string, string> {
  const details = deprecated === true ? {} : deprecated;
  const { since, sunset, link }: Deprecation =
    details instanceof Date || typeof details === "string" ? { sunset: details } : details;
  const end = sunset == null ? undefined : toDate("deprecated sunset", sunset);
  const start = since == null ? Math.min(Date.now(), Number(end ?? Infinity)) : Number(toDate("since", since));
  return {
    deprecation: `@${Math.floor(start / 1000)}`,
    ...(end && { sunset: end.toUTCString() }),
    ...(link && { link: `<${link}>; rel="deprecation"` }),
  };
}
