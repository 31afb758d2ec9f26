import type { RequestOptions } from "@kc/http-client";
import type { Fields } from "../input/fields.js";
import { runCommand, type Command } from "../tokens/command.js";
import { callEndpoint, checkRoute, type Answer } from "../core/endpoint.js";
import { readToken } from "../tokens/reply.js";
import type { TokenReply } from "../types/info.js";
import type { Machine } from "./machine.js";
import { absent, Absent } from "./search.js";

/** How long what discovery fetched may wait for its first use. */
const PRIMED_MS = 60_000;
const COMMAND_TIMEOUT_MS = 30_000;

export const PASSING_FAULTS = [429, ...Array.from({ length: 100 }, (_, index) => 500 + index)];

interface Question {
  method?: "GET" | "PUT";
  headers?: Record<string, string>;
  /** @default 429 and 5xx */
  retryOn?: number[];
  /** Given for a renewal. The service is then known to be there, so it gets more time and more tries. */
  signal?: AbortSignal | undefined;
}

export function askMetadata(
  { context, timeout }: Machine,
  url: string,
  { method = "GET", headers = {}, retryOn: statusCodes = PASSING_FAULTS, signal }: Question = {},
): Promise<Answer> {
  const patience = signal
    ? { timeout: 0, signal, retry: { statusCodes, limit: 7, delay: 1000 } }
    : { timeout, signal: context.signal, retry: { statusCodes, limit: 2, delay: 100 } };
  // A proxy would answer for its own machine, and would see the secrets.
  return callEndpoint({ url, method, headers, proxy: false, isMetadata: true }, patience, context);
}

/** Sends a request of a cloud's library as our own token requests go, with their proxy, CA and limits. */
export function sendFor(
  { context }: Machine,
  url: string,
  request: Pick<RequestOptions, "headers" | "body"> & { method: string },
) {
  const { method, ...rest } = request;
  const proxy = checkRoute({ url }, context);
  // The libraries retry by themselves.
  return context.http.send(method, url, {
    ...rest,
    proxy,
    retry: false,
    signal: context.signal,
    responseType: "bytes",
  });
}

export function askCommand(machine: Machine, name: "gcloud" | "az", args: string[], signal?: AbortSignal) {
  const start: Command = orAbsent(machine.commands[name], `commands.${name}`) ?? [name];
  return runCommand([...start, ...args], {
    env: machine.env,
    timeout: COMMAND_TIMEOUT_MS,
    signal: signal ?? machine.context.signal,
  });
}

export function orAbsent<Value>(value: Value | false, option: string): Value {
  if (value === false) throw new Absent(`The option ${option} leaves it out.`);
  return value;
}

export function under(base: string, path: string): string {
  return base.replace(/\/$/, "") + path;
}

/** With its expiry as an instant, so that it does not matter how long the reply waits to be used. */
export function toTokenReply(reply: Fields): TokenReply {
  const { value, expiresAt } = readToken(reply);
  return { access_token: value, expires_on: expiresAt === undefined ? undefined : new Date(expiresAt) };
}

/** Proves a source by fetching once, and gives a function to register whose first call reuses that answer. */
export async function prove<Value>(
  fetch: (signal?: AbortSignal) => Promise<Value>,
): Promise<(options?: { signal: AbortSignal }) => Promise<Value>> {
  let unused: Value | undefined = await fetch().catch(absent);
  const usableUntil = Date.now() + PRIMED_MS;
  return async (options) => {
    const first = Date.now() < usableUntil ? unused : undefined;
    unused = undefined;
    return first ?? fetch(options?.signal);
  };
}
