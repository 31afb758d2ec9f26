import { readdirSync, readFileSync } from "node:fs";
import { sharedPath } from "#test-support/needs.js";

export const diskPath = (...parts) => sharedPath("kdb", "disk", ...parts);

export function realMessages() {
  return readdirSync(sharedPath("kdb", "ipc")).flatMap((file) =>
    readFileSync(sharedPath("kdb", "ipc", file), "utf8")
      .trim()
      .split("\n")
      .map((line, index) => ({ ...JSON.parse(line), name: `${file}:${index + 1}` }))
      .map((message) => ({ ...message, bytes: Buffer.from(message.hex, "hex") })),
  );
}

export function realFiles() {
  const { files } = JSON.parse(readFileSync(diskPath("expected.json"), "utf8"));
  return Object.entries(files).map(([name, facts]) => ({ ...facts, name, path: diskPath(name) }));
}

export function statedItem(type, item) {
  if (typeof item === "object") return stated(item);
  if (type === 20) return Number(item);
  if (Math.abs(type) === 10) return String.fromCharCode(item);
  return typeof item === "bigint" || (typeof item === "number" && !Number.isFinite(item)) ? String(item) : item;
}

/** A value in the notation of the test data, where `like` shows which lists it has cut to five items. */
export function stated(value, like?) {
  const head = { t: value.type, ...(value.attribute && { attr: value.attribute }) };
  if (value.kind === "atom") return { ...head, v: statedItem(value.type, value.value) };
  if (value.kind === "table") return { ...stated(value.flip, like), ...head };
  if (value.kind === "dictionary") return { ...head, k: stated(value.keys, like?.k), v: stated(value.values, like?.v) };
  if (value.type === 100) return { ...head, context: value.label, v: stated(value.parts[0]).v };
  if (value.kind === "function") {
    const parts = value.parts.map((part) => stated(part));
    return { ...head, v: value.label ?? (value.type > 105 ? parts[0] : parts) };
  }
  const isCut = like?.length !== undefined;
  const shown = isCut ? value.values.slice(0, like.v.length) : value.values;
  const items = Array.from(shown, (item, i) =>
    value.type === 0 ? stated(item, like?.v[i]) : statedItem(value.type, item),
  );
  return {
    ...head,
    ...(isCut && { length: value.length }),
    v: value.type === 10 ? Buffer.from(shown).toString() : items,
  };
}
