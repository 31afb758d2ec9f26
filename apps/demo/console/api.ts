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

/** A request as the signed-in user. A token that is no longer accepted ends the session. */
export async function send(method: string, path: string, json?: unknown): Promise<Response> {
  const token = session.token();
  const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
  if (json !== undefined) headers.set("content-type", "application/json");
  const response = await fetch(path, { method, headers, body: JSON.stringify(json) }).catch(() => {
    throw new ApiError(0, "The server did not answer. Is it still running?");
  });
  if (response.status === 401 && token) session.end(await reasonOf(response.clone()));
  return response;
}

async function reasonOf(response: Response): Promise<string> {
  const { error, detail } = (await response.json().catch(() => ({}))) as { error?: string; detail?: string };
  return detail ?? error ?? `The server answered ${response.status}`;
}

export async function sendOrThrow(method: string, path: string, json?: unknown): Promise<Response> {
  const response = await send(method, path, json);
  if (!response.ok) throw new ApiError(response.status, await reasonOf(response));
  return response;
}

export async function fetchJson<Body>(method: string, path: string, json?: unknown): Promise<Body> {
  const response = await sendOrThrow(method, path, json);
  return JSON.parse(await response.text(), keepDigits) as Body;
}

/** The result of an endpoint, out of its envelope. With `json`, it is a POST. */
export async function call<Result>(url: string, json?: unknown): Promise<Result> {
  const { result } = await fetchJson<{ result: Result }>(json === undefined ? "GET" : "POST", `api/${url}`, json);
  return result;
}
