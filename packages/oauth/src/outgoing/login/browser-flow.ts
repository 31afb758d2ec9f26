import { messageOf, nodeCrypto } from "@kc/internal";
import type { Context } from "../core/context.js";
import { untilAborted, withDeadline } from "../core/deadline.js";
import { isLoopback } from "../../shared/connection.js";
import { checkRoute } from "../core/endpoint.js";
import { redact } from "../input/redact.js";
import { postAs } from "../tokens/token-client.js";
import type { TokenReply } from "../types/info.js";
import type { LoginFlowOptions, LoginOverrides } from "../types/login.js";
import type { Client } from "./client.js";
import { loginFailed, loginTimedOut, printToStderr, readOverrides, tokensOf } from "./flow.js";
import { checkIssuer } from "./issuer.js";
import { chooseRedirect, listenForCallback, redirectUri, type Redirect } from "./redirect.js";
import { openBrowser } from "./open-browser.js";

const randomText = () => nodeCrypto().randomBytes(32).toString("base64url");

/** The authorization-code flow, with PKCE. */
export async function signInWithBrowser(
  client: Client,
  overrides: LoginOverrides | undefined,
  options: LoginFlowOptions,
  context: Context,
): Promise<TokenReply> {
  const { timeout = 300_000, print = printToStderr, open = (url: string) => openBrowser(url, context) } = options;
  const parameters = readOverrides(overrides);
  const page = new URL(client.spec.requiredUrl("auth_uri"));
  checkRoute({ url: page.href }, context);
  const redirect = chooseRedirect(parameters.redirect_uri, client.spec);
  const host = chooseHost(redirect, parameters.redirect_uri !== undefined, options.listenHost, context);
  const [state, code_verifier] = [randomText(), randomText()];
  const deadline = {
    milliseconds: timeout,
    onTimeout: () => loginTimedOut(`Nobody signed in within ${timeout} ms`),
    signals: [context.signal, options.signal],
  };

  return withDeadline(deadline, async (signal) => {
    const listener = await listenForCallback({ host, port: redirect.port, pathname: redirect.url.pathname, state });
    try {
      const redirect_uri = redirectUri(redirect, listener.port);
      const code_challenge = nodeCrypto().createHash("sha256").update(code_verifier).digest("base64url");
      const own = { client_id: client.id, response_type: "code", code_challenge_method: "S256" };
      for (const [name, value] of Object.entries({ ...parameters, ...own, redirect_uri, state, code_challenge })) {
        page.searchParams.set(name, value);
      }
      print(`To sign in, open ${page.href}`);
      // `open` may last as long as the browser does, so only its failure is of interest.
      const opened = Promise.resolve(open && open(page.href)).then(() => listener.callback);
      const callback = await untilAborted(Promise.race([listener.callback, opened]), signal);
      try {
        await checkIssuer(callback.parameters.getAll("iss"), client, context, signal);
        const form = {
          grant_type: "authorization_code",
          code: codeIn(callback.parameters),
          redirect_uri,
          code_verifier,
        };
        const tokens = tokensOf(await postAs(client, form, context, { signal }));
        await callback.answer(200, "You are signed in, and can close this page.");
        return tokens;
      } catch (error) {
        await callback.answer(400, messageOf(error));
        throw error;
      }
    } finally {
      await listener.close();
    }
  });
}

/** Undefined means every interface, which takes an explicit request. */
function chooseHost(redirect: Redirect, isOverride: boolean, listenHost: string | undefined, { logger }: Context) {
  const ownHost = redirect.isRemote ? "localhost" : redirect.url.hostname.replace(/^\[|]$/g, "");
  const host = listenHost ?? (redirect.isRemote && isOverride ? undefined : ownHost);
  if (redirect.isRemote || !(host === "::1" || isLoopback(host ?? ""))) {
    const message = "The sign-in's reply comes over the network unencrypted, which suits development only [ Host: {} ]";
    logger.warn(message, redirect.isRemote ? redirect.url.host : host);
  }
  return host;
}

function codeIn(parameters: URLSearchParams): string {
  const code = parameters.get("code");
  if (code && !parameters.has("error")) return code;
  const reason = [parameters.get("error"), parameters.get("error_description")].filter(Boolean).join(": ");
  throw loginFailed(redact(reason) || "the provider's reply has no 'code'.");
}
