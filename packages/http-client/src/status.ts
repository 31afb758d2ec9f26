import { nodeHttp } from "@kc/internal";
import type { StatusType } from "./types/response.js";

const STATUS_TYPES: StatusType[] = ["informational", "success", "redirect", "clientError"];

export function statusTypeOf(statusCode: number): StatusType {
  return STATUS_TYPES[Math.floor(statusCode / 100) - 1] ?? "serverError";
}

/** The server's reason phrase, or else the standard one. */
export function statusDetailOf(statusCode: number, reasonPhrase = ""): string {
  return reasonPhrase || (nodeHttp().STATUS_CODES[statusCode] ?? "");
}
