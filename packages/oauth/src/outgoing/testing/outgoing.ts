import { createClient } from "@kc/http-client";
import { onTestFinished, vi } from "vitest";
import { recordingLogger, serve } from "#test-support/http.js";
import { createCredentials, type CredentialsOptions } from "../../index.js";

/** Credentials, and a client that uses them. Both ignore this machine's variables, and close with the test. */
export function setUp(options: CredentialsOptions = {}) {
  const { logger, lines } = recordingLogger();
  const credentials = createCredentials({ env: {}, logger, ...options });
  const client = createClient({ env: {}, logger, auth: credentials });
  onTestFinished(async () => void (await Promise.all([credentials.close(), client.close()])));

  /** What a request to any URL would carry. Nothing is sent. */
  async function intercept(url: string, requestOptions: object = {}, method = "GET") {
    let seen!: { path: string; headers: Record<string, string> };
    const dispatcher = {
      dispatch(request, handler) {
        seen = request;
        handler.onResponseStart(undefined, 204, {});
        return true;
      },
    };
    await client.send(method, url, { ...requestOptions, dispatcher });
    return seen;
  }
  return { credentials, client, lines, intercept };
}

/** A service that answers with the bearer token that it was sent, or 401 to one in `refused`. */
export async function serveApi() {
  const refused = new Set<string>();
  const api = await serve(({ headers }, response) => {
    const token = headers.authorization?.replace("Bearer ", "") ?? "none";
    return refused.has(token) ? response.writeHead(401).end() : token;
  });
  return { ...api, refused };
}

/** Moves the date forward for the rest of the test. Timers stay real. */
export function advance(milliseconds: number): void {
  if (!vi.isFakeTimers()) vi.useFakeTimers({ toFake: ["Date"], now: Date.now() });
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + milliseconds);
}

export const formOf = ({ body }: { body: string }) => Object.fromEntries(new URLSearchParams(body));

export const claimsOf = (token: string) => JSON.parse(Buffer.from(token.split(".")[1]!, "base64url").toString());

export const unsignedJwt = (claims: object) => `e30.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.x`;
