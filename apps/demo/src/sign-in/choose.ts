import { isLoopback } from "../address.js";
import type { Flags } from "../flags.js";
import { sampleIdentity } from "./sample.js";
import type { Identity, Place } from "./types.js";

function noIdentity(): Identity {
  return {
    kind: "none",
    accessOptions: { authType: "none" },
    signIn: null,
    registerProbe: () => {},
    curlOptions: () => "",
  };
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
    kind: "real",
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
  if (!authType && env.NODE_ENV === "production") {
    throw new Error(
      "Sample sign-in makes anyone the administrator. In production, set AUTH_TYPE=oauth and its variables.",
    );
  }
  const mode = flags.noAuth ? "--no-auth" : authType ? "AUTH_TYPE=none" : "Sample sign-in";
  const refuse = (wish: string) =>
    new Error(`${mode} is for loopback only. To ${wish}, set AUTH_TYPE=oauth and its variables.`);
  if (!isLoopback(flags.host)) throw refuse(`listen on ${flags.host}`);
  if (env.KC_ALLOWED_HOSTS?.trim()) throw refuse("serve KC_ALLOWED_HOSTS through a proxy");
  return authType ? noIdentity : sampleIdentity;
}
