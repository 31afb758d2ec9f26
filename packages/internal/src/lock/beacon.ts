import { once } from "node:events";
import { open, rename, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import { codeOf } from "../errors.js";
import { nodeNet } from "../node-modules.js";
import { bootId, digest } from "../owner.js";

// A beacon is a Unix socket that listens in a folder. The kernel refuses a connection to it exactly when its process has
// ended, so it tells a dead process from a paused one, even in another container, whose process ids cannot be seen.

/** A socket answers only on the machine and through the mount where it was made, so its name stands for both. */
async function nameIn(folder: FileHandle): Promise<string> {
  return `beacon.${digest(bootId() + (await folder.stat()).dev)}`;
}

/** A socket's path can have only about 100 bytes, and this one is short however deep the folder is. */
const shortPath = (folder: FileHandle, name: string) => `/proc/self/fd/${folder.fd}/${name}`;

const openFolder = async (dir: string) => (bootId() === "" ? undefined : open(dir, "r").catch(() => undefined));

/** Returns the function that ends the beacon. Where the system or the file system has none, nothing is started. */
export async function startBeacon(dir: string): Promise<() => Promise<void>> {
  const folder = await openFolder(dir);
  if (!folder) return async () => {};
  const server = nodeNet()
    .createServer((socket) => socket.destroy())
    .unref();
  server.on("error", () => {});
  try {
    // Until it listens, a socket refuses connections as a dead one does. So it gets its name afterwards.
    await once(server.listen({ path: shortPath(folder, "starting"), exclusive: true, writableAll: true }), "listening");
    await rename(join(dir, "starting"), join(dir, await nameIn(folder)));
  } catch {
    // Others then judge this process by its id and its heartbeat.
  }
  return async () => {
    server.close();
    await folder.close();
  };
}

/** Whether the process that started a beacon in `dir` still exists, or `undefined` if that cannot be told from here. */
export async function askBeacon(dir: string): Promise<boolean | undefined> {
  const folder = await openFolder(dir);
  if (!folder) return undefined;
  try {
    const socket = nodeNet()
      .connect(shortPath(folder, await nameIn(folder)))
      .on("error", () => {});
    await once(socket, "connect").finally(() => socket.destroy());
    return true;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    // Any other error, such as the full queue of a paused process, is no proof of death.
    return codeOf(error) !== "ECONNREFUSED";
  } finally {
    await folder.close();
  }
}
