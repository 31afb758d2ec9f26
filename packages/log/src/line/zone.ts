import { invalidOption } from "../errors.js";

/** Milliseconds ahead of UTC at an instant. */
export type Zone = (epochMs: number) => number;

const OFFSET = /^(?:UTC|GMT)(?:([+-])(\d{1,2})(?::(\d\d))?(?::(\d\d))?)?$/i;

function parseOffset(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match;
  return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

export function zoneOf(timezone: string): Zone {
  const fixed = parseOffset(timezone);
  if (fixed !== undefined) return () => fixed;
  if (/^(local|system|default)$/i.test(timezone)) return (epochMs) => -60_000 * new Date(epochMs).getTimezoneOffset();
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: timezone, timeZoneName: "longOffset" });
  } catch {
    throw invalidOption("timezone", timezone, "Pass an IANA name such as 'Europe/London', 'UTC+8', or 'local'");
  }
  return (epochMs) => parseOffset(format.formatToParts(epochMs).find(({ type }) => type === "timeZoneName")!.value)!;
}
