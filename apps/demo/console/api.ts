import { session } from "./session.js";

export class ApiError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** A long that a number would round is kept as its digits. */
function keepDigits(_: string, value: unknown, context?: { source?: string }): unknown {
  const isRounded = typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(context?.source ?? "");
  return isRounded ? context?.source : value;
}

export function withQuery(path: string, values: Record<string, string | number | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== "");
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given.map(([key, value]) => [key, `${value}`]))}`;
}

export interface Sending {
  /** JSON text, or a form. */
  body?: string | URLSearchParams;
  signal?: AbortSignal;
}

/** A request as the signed-in user. */
export function send(method: string, path: string, { body, signal }: Sending = {}): Promise<Response> {
  const token = session.token();
  const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
  if (typeof body === "string") headers.set("content-type", "application/json");
  return fetch(path, { method, headers, body, signal }).catch(() => {
    throw new ApiError(0, "The server does not answer.");
  });
}

/** What an error reply says. A proxy's reply may not be JSON. */
export function reasonIn(reply: string): string {
  try {
    const { error, detail } = JSON.parse(reply) as { error?: string; detail?: string };
    return detail ?? error ?? reply;
  } catch {
    return "The server's answer could not be read";
  }
}

export const parseJson = (text: string): unknown => JSON.parse(text, keepDigits);

/** For the routes that the console itself needs. If one of these no longer accepts the token, the session is over. */
export async function fetchJson<Body>(method: string, path: string, json?: unknown, signal?: AbortSignal) {
  const response = await send(method, path, { body: JSON.stringify(json), signal });
  const text = await response.text().catch(() => {
    throw new ApiError(500, "The server's answer was cut short. Its log may say why.");
  });
  if (response.status === 401 && session.token()) session.end(reasonIn(text));
  if (!response.ok) throw new ApiError(response.status, reasonIn(text));
  return parseJson(text) as Body;
}

/** The result of an endpoint, out of its envelope. With `json`, it is a POST. */
export async function call<Result>(url: string, json?: unknown, signal?: AbortSignal): Promise<Result> {
  const method = json === undefined ? "GET" : "POST";
  return (await fetchJson<{ result: Result }>(method, `api/${url}`, json, signal)).result;
}
