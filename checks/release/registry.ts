import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { programPath } from "../../test-support/needs.js";
import { freePort, waitForPort } from "../../test-support/ports.js";
import { writeFiles } from "../../test-support/temp.js";

export interface Registry {
  url: string;
  /** An `.npmrc` that sends the `@kc` scope, and nothing else, to this registry. */
  npmrc: string;
  close(): Promise<void>;
}

/** verdaccio on loopback, with no uplink: it holds only what is published to it. */
export async function startRegistry(dir: string): Promise<Registry> {
  const port = await freePort();
  const config = {
    storage: join(dir, "storage"),
    web: { enable: false },
    packages: { "@kc/*": { access: "$all", publish: "$all" } },
    log: { type: "stdout", level: "error" },
  };
  writeFiles(dir, { "config.yaml": JSON.stringify(config) });
  const args = ["--config", join(dir, "config.yaml"), "--listen", `127.0.0.1:${port}`];
  const child = spawn(programPath("verdaccio"), args, { stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(child, "exit");
  await waitForPort(port);
  const url = `http://127.0.0.1:${port}/`;
  return {
    url,
    npmrc: `@kc:registry=${url}\n//127.0.0.1:${port}/:_authToken=anonymous\n`,
    async close() {
      child.kill();
      await exited;
    },
  };
}
