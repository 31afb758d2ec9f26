// The authorization-code flow with PKCE, as a public client.

export interface SignInChoice {
  issuer: string;
  /** A sample account. With a real provider, the provider asks. */
  account?: { name: string; tenant: string; summary: string };
}

export interface SignInSettings {
  clientId: string;
  scope: string;
  /** Further authorization parameters, such as Auth0's `audience`. */
  parameters: [name: string, value: string][];
  choices: SignInChoice[];
}

interface Attempt {
  state: string;
  verifier: string;
  clientId: string;
  tokenUrl: string;
  issuer: string;
  /** Whether the provider promises to name itself in its reply. */
  sendsIssuer: boolean;
  /** The page to come back to. */
  hash: string;
}

const ATTEMPT_KEY = "kc-sign-in";
const REDIRECT_URI = location.origin + location.pathname;

function base64Url(bytes: Uint8Array): string {
  const base64 = btoa(String.fromCharCode(...bytes));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

const randomText = () => base64Url(crypto.getRandomValues(new Uint8Array(32)));

async function askProvider(url: string, init?: RequestInit): Promise<Record<string, string | undefined>> {
  const response = await fetch(url, init).catch(() => {
    throw new Error(`${url} did not answer, or does not allow requests from ${location.origin}`);
  });
  const body = (await response.json().catch(() => ({}))) as Record<string, string | undefined>;
  if (!response.ok) throw new Error(body.error_description ?? body.error ?? `${url} answered ${response.status}`);
  return body;
}

/** Leaves the page for the provider's. */
export async function beginSignIn(settings: SignInSettings, choice: SignInChoice): Promise<void> {
  const { clientId, scope } = settings;
  if (!isSecureContext) throw new Error("Signing in needs HTTPS, or an address on this machine");
  const provider = await askProvider(`${choice.issuer.replace(/\/$/, "")}/.well-known/openid-configuration`);
  const { authorization_endpoint: authorizationUrl, token_endpoint: tokenUrl } = provider;
  if (!authorizationUrl || !tokenUrl) throw new Error(`${choice.issuer} does not offer sign-in in a browser`);

  // A sample issuer is given as a path. Any other must be the provider that it claims to be.
  const issuer = choice.account ? provider.issuer! : choice.issuer;
  if (provider.issuer !== issuer) throw new Error(`${issuer} calls itself ${provider.issuer}, so it was not used`);

  const attempt: Attempt = {
    state: randomText(),
    verifier: randomText(),
    clientId,
    tokenUrl,
    issuer,
    sendsIssuer: Boolean(provider.authorization_response_iss_parameter_supported),
    hash: location.hash,
  };
  sessionStorage.setItem(ATTEMPT_KEY, JSON.stringify(attempt));
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(attempt.verifier));
  const parameters = {
    response_type: "code",
    client_id: clientId,
    redirect_uri: REDIRECT_URI,
    scope,
    state: attempt.state,
    code_challenge: base64Url(new Uint8Array(digest)),
    code_challenge_method: "S256",
    ...(choice.account && { login_hint: choice.account.name }),
  };
  const url = new URL(authorizationUrl);
  for (const [name, value] of settings.parameters) url.searchParams.append(name, value);
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  location.assign(url);
}

/** The access token, if the provider has just sent the user back. */
export async function finishSignIn(): Promise<string | undefined> {
  const reply = new URLSearchParams(location.search);
  if (!reply.has("state")) return undefined;
  const attempt = JSON.parse(sessionStorage.getItem(ATTEMPT_KEY) ?? "null") as Attempt | null;
  sessionStorage.removeItem(ATTEMPT_KEY);
  history.replaceState(null, "", REDIRECT_URI + (attempt?.hash ?? ""));
  if (attempt?.state !== reply.get("state")) throw new Error("That sign-in was not started in this tab. Try again.");

  // RFC 9207: a code from one provider must never be sent to another.
  const issuers = reply.getAll("iss");
  if (issuers.some((issuer) => issuer !== attempt.issuer) || (issuers.length === 0 && attempt.sendsIssuer)) {
    const sender = issuers.join(" and ") || "a provider that gave no name";
    throw new Error(`Sign-in began at ${attempt.issuer}, but the reply came from ${sender}. It was refused.`);
  }

  const code = reply.get("code");
  if (!code) throw new Error(reply.get("error_description") ?? reply.get("error") ?? "The provider sent no code");
  const body = new URLSearchParams({
    grant_type: "authorization_code",
    code,
    client_id: attempt.clientId,
    redirect_uri: REDIRECT_URI,
    code_verifier: attempt.verifier,
  });
  return (await askProvider(attempt.tokenUrl, { method: "POST", body })).access_token;
}
