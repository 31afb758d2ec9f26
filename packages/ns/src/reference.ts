import { inspect } from "node:util";
import { NamespaceError } from "./errors.js";

/** The reference with its leading dot. The root is the empty text, so that a member is always `${parent}.${name}`. */
export function toKey(reference: string): string {
  if (reference === "." || reference === "") return "";
  return reference.startsWith(".") ? reference : `.${reference}`;
}

/** As `toKey`, for a reference that something is about to be stored under or removed from. */
export function toMemberKey(reference: unknown): string {
  const key = typeof reference === "string" ? toKey(reference) : "";
  if (!/^(\.[^.]+)+$/.test(key)) {
    throw new NamespaceError(
      "InvalidReferenceException",
      `${inspect(reference)} is not a reference. Write names joined by single dots, such as '.trade.vwap'.`,
    );
  }
  return key;
}

export function parentKey(key: string): string {
  return key.slice(0, key.lastIndexOf("."));
}

export function lastName(key: string): string {
  return key.slice(key.lastIndexOf(".") + 1);
}
