import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../credentials/context.js";
import { untilAborted, withDeadline } from "../credentials/deadline.js";
import { codeOf } from "../errors.js";
import { LONGEST_TIMER, type Fields } from "../input/fields.js";
import { refusalOf, type Answer } from "../tokens/endpoint.js";
import { postAs } from "../tokens/grants.js";
import type { TokenReply } from "../types/info.js";
import type { DeviceCode, DeviceFlowOptions, LoginOverrides } from "../types/login.js";
import type { Client } from "./client.js";
import { discoverEndpoint } from "./discovery.js";
import { loginReplyOf, loginTimedOut, readFlowOptions, readOverrides, tokensOf } from "./flow.js";

const GRANT_TYPE = "urn:ietf:params:oauth:grant-type:device_code";
const DEFAULT_INTERVAL_SECONDS = 5;
const MIN_INTERVAL = 100;
const SLOW_DOWN = 5000;

const codeExpired = () => loginTimedOut("The code expired before anybody signed in");

/** The device flow of RFC 8628. */
export async function signInWithDevice(
  client: Client,
  overrides: LoginOverrides | undefined,
  options: DeviceFlowOptions,
  context: Context,
): Promise<TokenReply> {
  const { timeout = LONGEST_TIMER, print } = readFlowOptions(options, "startDeviceFlow", ["onCode"]);
  const parameters = readOverrides(overrides);
  const onTimeout = () => loginTimedOut(`Nobody signed in within ${timeout} ms`);

  return withDeadline(
    { milliseconds: timeout, onTimeout, signals: [context.signal, options.signal] },
    async (signal) => {
      const wanted = { name: "device_authorization_endpoint", setting: "'device_authorization_uri'" } as const;
      const url =
        client.spec.url(client.spec.spelling("device_authorization_uri", wanted.name)) ??
        (await discoverEndpoint(client.endpoint.url, wanted, context, signal));
      const offer = loginReplyOf(await postAs({ ...client, endpoint: { url } }, parameters, context, signal));
      const code = readCode(offer);
      const device_code = offer.requiredText("device_code");
      const interval = Math.max((offer.number("interval") ?? DEFAULT_INTERVAL_SECONDS) * 1000, MIN_INTERVAL);
      print(`To sign in, open ${code.verificationUri} and enter the code ${code.userCode}`);

      const life = Math.min(code.expiresAt.getTime() - Date.now(), LONGEST_TIMER);
      return withDeadline({ milliseconds: life, onTimeout: codeExpired, signals: [signal] }, async (signal) => {
        await untilAborted(options.onCode?.(code), signal);
        return poll(() => postAs(client, { grant_type: GRANT_TYPE, device_code }, context, signal), interval, signal);
      });
    },
  );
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
    await sleep(Math.min(interval, LONGEST_TIMER), undefined, { signal });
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
