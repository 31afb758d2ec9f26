import { isLoopback } from "../address.js";
import type { Flags } from "../flags.js";
import { sampleIdentity } from "./sample.js";
import type { Identity, Place } from "./types.js";

function noIdentity(): Identity {
  return { accessOptions: { authType: "none" }, signIn: null, registerProbe: () => {}, curlOptions: () => "" };
}

/** The console sets these itself, and the safety of sign-in rests on them. */
const OWN_PARAMETER = /^(response_type|response_mode|client_id|redirect_uri|scope|state|code_challenge(_method)?)$/;

function authorizationParameters(text = ""): [string, string][] {
  const parameters = [...new URLSearchParams(text.trim())];
  for (const [name, value] of parameters) {
    if (OWN_PARAMETER.test(name)) throw new Error(`KC_CONSOLE_AUTH_PARAMS cannot set ${name}, which the console sets.`);
    if (!/^[\w.-]+$/.test(name) || value === "") {
      throw new Error(
        "KC_CONSOLE_AUTH_PARAMS is not a query. Write it like audience=https://api.example&prompt=login.",
      );
    }
  }
  return parameters;
}

function ownIdentity({ url, env }: Place): Identity {
  const { OAUTH_ISSUERS = "", OAUTH_CLIENT_ID = "", KC_CONSOLE_CLIENT_ID, KC_CONSOLE_SCOPE, KC_PROBE_CONFIG } = env;
  return {
    accessOptions: { env },
    signIn: {
      clientId: KC_CONSOLE_CLIENT_ID || OAUTH_CLIENT_ID,
      scope: KC_CONSOLE_SCOPE || "openid",
      parameters: authorizationParameters(env.KC_CONSOLE_AUTH_PARAMS),
      choices: (OAUTH_ISSUERS.match(/[^\s,]+/g) ?? []).map((issuer) => ({ issuer })),
    },
    registerProbe: KC_PROBE_CONFIG ? (credentials) => credentials.registerConfigFile(url, KC_PROBE_CONFIG) : undefined,
  };
}

/** Refuses to let the network reach a server that anyone could get into. */
export function chooseIdentity(flags: Flags, env: NodeJS.ProcessEnv): (place: Place) => Identity | Promise<Identity> {
  const authType = flags.noAuth ? "none" : env.AUTH_TYPE?.trim().toLowerCase();
  // @kc/oauth refuses a value that it does not know.
  if (authType && authType !== "none") return ownIdentity;
  if (isLoopback(flags.host)) return authType ? noIdentity : sampleIdentity;
  const mode = flags.noAuth ? "--no-auth" : authType ? "AUTH_TYPE=none" : "Sample sign-in";
  throw new Error(`${mode} is for loopback only. To listen on ${flags.host}, set AUTH_TYPE=oauth and its variables.`);
}
