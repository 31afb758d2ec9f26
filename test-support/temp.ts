import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** Writes files, given by path relative to `dir`, and the folders on their way. */
export function writeFiles(dir: string, files: Record<string, string | Uint8Array>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
}

/** A new folder that the caller removes. For use outside a single test. */
export function createTempDir(): { path: string; remove(): void } {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "kc-test-")));
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 3 }) };
}

/** A new folder holding `files`, removed when the current test ends. */
export function tempDir(files: Record<string, string | Uint8Array> = {}): string {
  const { path, remove } = createTempDir();
  onTestFinished(remove);
  writeFiles(path, files);
  return path;
}
