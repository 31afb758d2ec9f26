import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, MAX_TIMER_MS } from "@kc/internal";
import type { Context } from "../core/context.js";
import { untilAborted, withDeadline } from "../core/deadline.js";
import type { Fields } from "../input/fields.js";
import { refusalOf, type Answer } from "../core/endpoint.js";
import { postAs } from "../tokens/token-client.js";
import type { TokenReply } from "../types/info.js";
import type { DeviceCode, DeviceFlowOptions, LoginOverrides } from "../types/login.js";
import { readClient, type Client } from "./client.js";
import { discoverProvider, ownIssuer } from "./issuer.js";
import { loginReplyOf, loginTimedOut, printToStderr, readOverrides, tokensOf } from "./flow.js";

const GRANT_TYPE = "urn:ietf:params:oauth:grant-type:device_code";
const DEFAULT_INTERVAL_SECONDS = 5;
const MIN_INTERVAL = 100;
const SLOW_DOWN = 5000;

const codeExpired = () => loginTimedOut("The code expired before anybody signed in");

/** The device flow of RFC 8628. */
export async function signInWithDevice(
  given: Client,
  overrides: LoginOverrides | undefined,
  options: DeviceFlowOptions,
  context: Context,
): Promise<TokenReply> {
  const { timeout = MAX_TIMER_MS, print = printToStderr } = options;
  const parameters = readOverrides(overrides);
  const onTimeout = () => loginTimedOut(`Nobody signed in within ${timeout} ms`);

  return withDeadline(
    { milliseconds: timeout, onTimeout, signals: [context.signal, options.signal] },
    async (signal) => {
      const { client, url } = await findDeviceEndpoint(given, context, signal);
      const offer = loginReplyOf(await postAs({ ...client, endpoint: { url } }, parameters, context, { signal }));
      const code = readCode(offer);
      const device_code = offer.requiredText("device_code");
      const interval = Math.max((offer.number("interval") ?? DEFAULT_INTERVAL_SECONDS) * 1000, MIN_INTERVAL);
      print(`To sign in, open ${code.verificationUri} and enter the code ${code.userCode}`);

      const life = Math.min(code.expiresAt.getTime() - Date.now(), MAX_TIMER_MS);
      return withDeadline({ milliseconds: life, onTimeout: codeExpired, signals: [signal] }, async (signal) => {
        await untilAborted(options.onCode?.(code), signal);
        // The HTTP client must not retry, since the provider sets the pace and may say `slow_down` with a 429.
        const ask = () => postAs(client, { grant_type: GRANT_TYPE, device_code }, context, { signal, retry: false });
        return poll(ask, interval, signal);
      });
    },
  );
}

async function findDeviceEndpoint(client: Client, context: Context, signal: AbortSignal) {
  const wanted = { name: "device_authorization_endpoint", setting: "'device_authorization_uri'" } as const;
  const url = client.spec.url(client.spec.spelling("device_authorization_uri", wanted.name));
  if (url) return { client, url };
  const document = await discoverProvider(client.endpoint.url, wanted, context, signal);
  const issuer = client.spec.token("issuer") ?? ownIssuer(document, client.endpoint.url);
  return { client: readClient({ ...client.spec.all, issuer }, context), url: document.requiredUrl(wanted.name) };
}

function readCode(offer: Fields): DeviceCode {
  return {
    userCode: offer.requiredToken("user_code"),
    // Google keeps the name from a draft of the standard. Parsing escapes what a terminal would act on.
    verificationUri: new URL(offer.requiredUrl(offer.spelling("verification_uri", "verification_url"))).href,
    verificationUriComplete: offer.url("verification_uri_complete"),
    expiresAt: new Date(Date.now() + (offer.number("expires_in") ?? offer.missing("expires_in")) * 1000),
  };
}

async function poll(ask: () => Promise<Answer>, interval: number, signal: AbortSignal): Promise<TokenReply> {
  for (;;) {
    await sleep(Math.min(interval, MAX_TIMER_MS), undefined, { signal });
    // An outage while the user is typing is a reason to ask less often, not to give up.
    const answer = await ask().catch((error: unknown) => {
      if (codeOf(error) !== "TokenUnavailableException") throw error;
    });
    const error = answer && refusalOf(answer)?.error;
    if (error === "slow_down") interval += SLOW_DOWN;
    else if (!answer || answer.statusCode >= 500 || answer.statusCode === 429) interval *= 2;
    else if (error === "expired_token") throw codeExpired();
    else if (error !== "authorization_pending") return tokensOf(answer);
  }
}
