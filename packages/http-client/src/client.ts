import { DOWNLOAD_RULES } from "./check-options.js";
import { saveTo } from "./download.js";
import { Exchange } from "./exchange.js";
import { defaultsFor } from "./origin.js";
import { sendRaw } from "./raw.js";
import { readResponse, readSuccess } from "./response.js";
import { Session } from "./session.js";
import { applyOptions, DEFAULT_SETTINGS, type Settings } from "./settings.js";
import type { HttpClient, Url } from "./types/client.js";
import type { ClientOptions, RequestOptions } from "./types/options.js";

/**
 * Makes a client whose options are the defaults of its requests.
 *
 * @example
 * const api = createClient({ baseUrl: "https://api.example.com/v1", throwOnError: true });
 * const { body } = await api.get("/orders", { query: { sym: "VOD.L" } });
 */
export function createClient(options?: ClientOptions): HttpClient {
  const given = applyOptions("createClient", DEFAULT_SETTINGS, options);
  const defaults = { ...given, clientQuery: [...given.query, ...new URLSearchParams(given.baseUrl?.split("?")[1])] };
  let session = new Session();
  let closed: Promise<unknown> | undefined;

  function settingsFor(owner: string, url: Url, options?: RequestOptions, rules?: typeof DOWNLOAD_RULES): Settings {
    return applyOptions(owner, defaultsFor(defaults, url, options?.baseUrl), options, rules);
  }

  async function send(method: string, url: Url, options?: RequestOptions) {
    return await new Exchange(session, settingsFor("A request", url, options), method, url).run(readResponse);
  }

  /** The caller gets no status, so an error's page must not pass for the answer. */
  async function sendForText(method: string, url: Url, settings: Settings): Promise<string> {
    const read = settings.throwOnError === false ? readResponse : readSuccess;
    const { body } = await new Exchange(session, { ...settings, responseType: "text" }, method, url).run(read);
    return body as string;
  }

  async function close(): Promise<void> {
    closed = Promise.all([closed, session.close()]).then(() => {});
    session = new Session();
    await closed;
  }

  // The overloads only say what `responseType` does to the body's type.
  const verb = (method: string) => send.bind(undefined, method) as HttpClient["get"];

  return {
    get: verb("GET"),
    head: verb("HEAD"),
    post: verb("POST"),
    put: verb("PUT"),
    patch: verb("PATCH"),
    delete: verb("DELETE"),
    send: send as HttpClient["send"],
    async hg(url, options) {
      return sendForText("GET", url, settingsFor("hg", url, options));
    },
    async hp(url, contentType, body, options) {
      const content = { headers: { "content-type": contentType }, body };
      return sendForText("POST", url, applyOptions("hp", settingsFor("hp", url, options), content));
    },
    async raw(origin, requestText, options) {
      return sendRaw(session, settingsFor("raw", origin, options), origin, requestText);
    },
    async download(url, path, options) {
      const settings: Settings = {
        ...settingsFor("download", url, options, DOWNLOAD_RULES),
        responseType: "stream",
      };
      const save = saveTo(path, options?.onProgress ?? undefined);
      return new Exchange(session, settings, "GET", url).run(save);
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}

/**
 * A client with the default options.
 *
 * @example
 * const { statusCode, body } = await http.get("https://api.example.com/orders");
 */
export const http: HttpClient = createClient();
