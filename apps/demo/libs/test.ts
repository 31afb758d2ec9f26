// Public examples of what an endpoint can do.
import type { IncomingHttpHeaders } from "node:http";
import type { Init } from "@kc/require";
import type { App } from "../src/app.js";

export const time = () => new Date();

const SECRET_HEADER = /^(.*authorization|cookie)$/;

/** A page's script cannot read these two headers, so they are not handed back to it. */
export function headers(headers: IncomingHttpHeaders) {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name, SECRET_HEADER.test(name) ? "***" : value]),
  );
}

export const versionOne = () => ({ version: 1 });
export const versionTwo = () => ({ version: 2 });

export function init({ context: { server } }: Init<App>): void {
  const common = { library: "test", version: 1, returnType: ["json", "kdbipc"], access: "public" } as const;
  const endpoints = [
    { relativeUrl: "time", targetFunc: ".test.time", description: "The server's time" },
    { relativeUrl: "headers", targetFunc: ".test.headers", description: "Your request's headers", passHeaders: true },
    { relativeUrl: "version", targetFunc: ".test.versionOne", description: "The first of two versions" },
    {
      relativeUrl: "version",
      targetFunc: ".test.versionTwo",
      description: "The version that vlatest gives",
      version: 2,
    },
  ];
  for (const endpoint of endpoints) server.endpoints.upsert({ ...common, ...endpoint });
}
