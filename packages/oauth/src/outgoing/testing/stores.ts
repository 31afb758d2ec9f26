import { spawn } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { freePort, waitForPort } from "#test-support/ports.js";
import { rounds } from "#test-support/rounds.js";
import { createTempDir, tempDir } from "#test-support/temp.js";

export const awkwardNames = ["date=2024.01.02/a+b é.csv", "東京/📈", "a%20b", "q?x=1&y#z", "!$'()*,;:@[]~^|", " lead"];

export const escapeName = (name: string) => name.split("/").map(encodeURIComponent).join("/");

/** Starts an object store on a free loopback port, with a folder of its own. */
export async function startStore(launch: (port: number, dir: string) => { command: string[]; env: NodeJS.ProcessEnv }) {
  const [dir, port] = [createTempDir(), await freePort()];
  const { command, env } = launch(port, dir.path);
  const child = spawn(command[0]!, command.slice(1), {
    cwd: dir.path,
    env: { HOME: dir.path, ...env },
    stdio: "ignore",
  });
  const ended = once(child, "close");
  async function close(): Promise<void> {
    child.kill("SIGKILL");
    await ended;
    dir.remove();
  }
  await waitForPort(port).catch((error) => close().then(() => Promise.reject(error)));
  return { url: `http://127.0.0.1:${port}`, close };
}

export const MEGABYTES = rounds(10, 100);

/** A file in which no two megabytes are alike. */
export async function largeFile(): Promise<string> {
  const path = join(tempDir(), "large");
  const block = randomBytes(999_990);
  const megabytes = Array.from({ length: MEGABYTES }, (_, at) => [String(at).padStart(10), block]);
  await writeFile(path, megabytes.flat());
  return path;
}

export async function hashOf(path: string): Promise<string> {
  const hash = createHash("sha1");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

/** The text of each such element of a listing. */
export function elementsOf(xml: string, name: string): string[] {
  const entities = { "&amp;": "&", "&apos;": "'", "&#39;": "'" };
  const texts = [...xml.matchAll(new RegExp(`<${name}>(.*?)</${name}>`, "g"))].map(([, text]) => text!);
  return texts.map((text) => text.replace(/&(amp|apos|#39);/g, (entity) => entities[entity]));
}
