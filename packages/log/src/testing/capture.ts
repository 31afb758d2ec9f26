import { createLogger } from "../index.js";

/** A logger whose output can be read at once. */
export function capture(options = {}) {
  const writes = [];
  const destination = { write: (text) => writes.push(text) };
  const log = createLogger({ env: {}, argv: [], sync: true, destination, ...options });
  const text = () => writes.join("");
  const lines = () => text().split("\n").slice(0, -1);
  return { log, writes, text, lines, records: () => lines().map((line) => JSON.parse(line)) };
}
