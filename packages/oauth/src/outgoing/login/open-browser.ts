import { nodeChildProcess } from "@kc/internal";
import type { Context } from "../core/context.js";

const OPENERS: Partial<Record<NodeJS.Platform, [string, ...string[]]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** A machine with no browser is no failure, since the URL is printed too. */
export function openBrowser(url: string, { env, logger }: Context): void {
  const [program, ...args] = env.BROWSER ? [env.BROWSER] : (OPENERS[process.platform] ?? ["xdg-open"]);
  nodeChildProcess()
    .spawn(program, [...args, url], { env, stdio: "ignore", detached: true })
    .on("error", (error) => logger.debug("Cannot open a browser [ Error: {} ]", error.message))
    .unref();
}
