import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished } from "vitest";
import { tempDir } from "./temp.js";

export const run = promisify(execFile);

export async function collect<Item>(iterable: AsyncIterable<Item>): Promise<Item[]> {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** A file's text, a folder's content by name, or undefined. */
export function contentOf(path: string): string | object | undefined {
  if (!existsSync(path)) return undefined;
  if (!statSync(path).isDirectory()) return readFileSync(path, "latin1");
  return Object.fromEntries(readdirSync(path).map((name) => [name, contentOf(join(path, name))]));
}

export async function expectFailure(promise: Promise<unknown>, code: string, ...mentions: string[]) {
  const error = await promise.then(
    () => undefined,
    (error: Error) => error,
  );
  expect(error).toMatchObject({ name: "FileError", code });
  for (const text of mentions) expect(error?.message).toContain(text);
  return error;
}

/** A new folder, removed when the current test ends, that no rename can reach from `tempDir`. */
export function otherFileSystem() {
  const dir = mkdtempSync("/dev/shm/kc-test-");
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  expect(statSync(dir).dev).not.toBe(statSync(tempDir()).dev);
  return dir;
}
