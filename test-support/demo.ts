import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createTempDir } from "./temp.js";

const builtCommand = [process.execPath, join(import.meta.dirname, "..", "apps", "demo", "dist", "main.js")];

export interface DemoOptions {
  /** Added to an environment that has nothing but PATH. */
  env?: NodeJS.ProcessEnv;
  /** @default a new temporary folder, which therefore holds the state */
  cwd?: string;
  command?: string[];
}

interface RequestOptions {
  token?: string;
  json?: unknown;
  method?: string;
  signal?: AbortSignal;
}

export interface Envelope {
  success: boolean;
  statusCode: number;
  result?: unknown;
  error?: string;
  detail?: string;
}

/** Runs kc-demo as a user does, on a free port unless `args` names one. */
export function spawnDemo(args: string[], { env, cwd, command = builtCommand }: DemoOptions = {}) {
  const scratch = createTempDir();
  const child = spawn(command[0]!, [...command.slice(1), "--port", "0", ...args], {
    cwd: cwd ?? scratch.path,
    env: { PATH: process.env.PATH, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const exited = once(child, "close").then(([code]) => (scratch.remove(), code as number | null));
  return { child, exited, output: () => output };
}

export type Demo = Awaited<ReturnType<typeof startDemo>>;

/** Resolves once the demo has logged that it is ready. Also used by the soak. */
export async function startDemo(args: string[], options?: DemoOptions) {
  const running = spawnDemo(args, options);
  const { child, exited, output } = running;
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on("data", function look() {
      const found = /Listening \[ URL: (\S+) \].*curl /s.exec(output())?.[1];
      if (found) resolve((child.stdout.off("data", look), found));
    });
    void exited.then((code) => reject(new Error(`kc-demo exited with ${code}:\n${output()}`)));
  });

  /** With `json` it is a POST, unless `method` says otherwise. */
  function request(path: string, { token, json, method, signal }: RequestOptions = {}) {
    return fetch(`${url}/${path}`, {
      method: method ?? (json === undefined ? "GET" : "POST"),
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(json !== undefined && { "content-type": "application/json" }),
      },
      body: JSON.stringify(json),
      signal,
    });
  }

  return {
    ...running,
    url,
    port: Number(new URL(url).port),
    request,
    call: async (endpoint: string, options?: Parameters<typeof request>[1]) =>
      (await (await request(`api/${endpoint}`, options)).json()) as Envelope,

    /** The token of a sample account. */
    async token(tenant: string, username: string): Promise<string> {
      const body = new URLSearchParams({ grant_type: "password", client_id: "kc-demo", username });
      const reply = await fetch(`${url}/oidc/${tenant}/token`, { method: "POST", body });
      if (!reply.ok) throw new Error(`${username} could not sign in: ${await reply.text()}`);
      return ((await reply.json()) as { access_token: string }).access_token;
    },

    async stop(): Promise<void> {
      child.kill();
      await exited;
    },
  };
}

/** The settings that make the demo trust a provider from `startOidc`. */
export function accessEnv(oidc: { issuers: string[]; audience: string }): NodeJS.ProcessEnv {
  return {
    AUTH_TYPE: "oauth",
    OAUTH_ISSUERS: oidc.issuers.join(","),
    OAUTH_CLIENT_ID: oidc.audience,
    OAUTH_TENANT_CLAIM: "tenant",
    OAUTH_GROUPS_CLAIM: "groups",
    ACL_SYSTEM_ADMIN_TENANT: "manager",
    ACL_SYSTEM_ADMIN_GROUP: "admin",
  };
}
