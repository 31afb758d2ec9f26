import { isRecord } from "@kc/internal";

/** The JSON object that a text holds, or nothing if it holds anything else. */
export function parseRecord(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
