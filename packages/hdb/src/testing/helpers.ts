import { join } from "node:path";

export * from "#test-support/files.js";

export function script(name) {
  return join(import.meta.dirname, `${name}.mjs`);
}
