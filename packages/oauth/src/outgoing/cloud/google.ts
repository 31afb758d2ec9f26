import { existsSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import { missingPeer } from "../../shared/peers.js";
import { replyOf } from "../core/endpoint.js";
import { Fields } from "../input/fields.js";
import { redact } from "../input/redact.js";
import { readTextFile } from "../input/text-file.js";
import { GOOGLE_SCOPE, GOOGLE_TOKEN_URI } from "../tokens/service-account.js";
import type { TokenFunction } from "../types/info.js";
import { askCommand, askMetadata, orAbsent, prove, sendFor, toTokenReply, under } from "./ask.js";
import type { Machine } from "./machine.js";
import type { Offer, Search } from "./search.js";

/** The sources are in the order of Google's Application Default Credentials, with gcloud last. */
export function searchGoogle(search: Search): Promise<void> {
  const { machine } = search;
  const target = { domains: machine.domains.google ?? ["*.googleapis.com"] };
  const path = credentialsPath(machine);
  return search.firstOf({
    ...(path && { credentials_file: async (offer: Offer) => offer("oauth2", target, await fromFile(path, machine)) }),
    async instance_metadata(offer) {
      const url = under(metadataBase(machine), "/computeMetadata/v1/instance/service-accounts/default/token");
      offer("oauth2", target, await prove((signal) => fetchToken(machine, url, signal)));
    },
    async gcloud(offer) {
      const args = ["auth", "print-access-token"];
      offer("oauth2", target, await prove((signal) => askCommand(machine, "gcloud", args, signal).then(toTokenReply)));
    },
  });
}

/** The file that the variable names, or else the one that `gcloud auth application-default login` has left. */
function credentialsPath(machine: Machine): string | undefined {
  const named =
    machine.variable("GOOGLE_APPLICATION_CREDENTIALS") ?? machine.variable("google_application_credentials");
  if (named) return named;
  const configuration =
    process.platform === "win32" ? machine.variable("APPDATA") : machine.home && join(machine.home, ".config");
  const folder = machine.variable("CLOUDSDK_CONFIG") ?? (configuration && join(configuration, "gcloud"));
  const path = folder && join(folder, "application_default_credentials.json");
  return path && existsSync(path) ? path : undefined;
}

/** Google's library reads every kind of file. It is given the file's content, so it never searches the machine itself. */
async function fromFile(path: string, machine: Machine): Promise<TokenFunction> {
  const [code, where] = ["InvalidConfigFileException", `the Google credentials file ${path}`] as const;
  const file = Fields.fromJson(readTextFile(path, code, where), code, where);
  const { GoogleAuth } = await import("google-auth-library").catch(
    missingPeer("google-auth-library", `The file ${path}`),
  );
  const tokenUri = file.url("token_uri") ?? GOOGLE_TOKEN_URI;

  async function fetchImplementation(...args: Parameters<typeof fetch>): Promise<Response> {
    const request = new Request(...args);
    // The library passes over a file's own token_uri, which a private endpoint needs.
    const url = request.url === GOOGLE_TOKEN_URI ? tokenUri : request.url;
    const body = request.body ? await request.text() : undefined;
    const answer = await sendFor(machine, url, {
      method: request.method,
      headers: Object.fromEntries(request.headers),
      body,
    });
    return new Response(answer.body, { status: answer.statusCode, headers: answer.headers as Record<string, string> });
  }

  /** An impersonated account makes its source through this method too. */
  class Auth extends GoogleAuth {
    override fromJSON(json: object) {
      return super.fromJSON(json, { transporterOptions: { fetchImplementation } });
    }
  }
  const createClient = () => new Auth({ scopes: GOOGLE_SCOPE }).fromJSON(file.all);
  try {
    createClient();
  } catch (error) {
    throw new OAuthError(code, `Cannot use ${where}: ${redact(messageOf(error))}`);
  }
  return async () => {
    // A client would give its last token again, even one that a server has refused.
    const client = createClient();
    const { token } = await client.getAccessToken().catch((error: unknown) => {
      // The library's error holds the request, and the secrets in it.
      const secrets = ["client_secret", "refresh_token"].map((name) => file.text(name));
      throw new OAuthError("TokenUnavailableException", `Cannot get a token: ${redact(messageOf(error), secrets)}`);
    });
    return { access_token: token!, expires_on: client.credentials.expiry_date ?? undefined };
  };
}

function metadataBase(machine: Machine): string {
  const host =
    orAbsent(machine.addresses.google, "addresses.google") ??
    machine.variable("GCE_METADATA_IP") ??
    machine.variable("GCE_METADATA_HOST") ??
    "169.254.169.254";
  return /^https?:\/\//i.test(host) ? host : `http://${host}`;
}

async function fetchToken(machine: Machine, url: string, signal: AbortSignal | undefined) {
  const answer = await askMetadata(machine, url, { headers: { "metadata-flavor": "Google" }, signal });
  const reply = replyOf(answer);
  if (answer.headers["metadata-flavor"] === "Google") return toTokenReply(reply);
  const message = `${answer.url} answered without 'Metadata-Flavor: Google', so it is not Google's metadata service.`;
  throw new OAuthError("InvalidTokenResponseException", message);
}
