import { existsSync } from "node:fs";
import { join } from "node:path";
import { OAuthError } from "../../shared/errors.js";
import { replyOf } from "../core/endpoint.js";
import { Fields } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";
import { GOOGLE_TOKEN_URI } from "../tokens/service-account.js";
import type { OAuth2Info } from "../types/info.js";
import { askCommand, askMetadata, orAbsent, prove, toTokenReply, under } from "./ask.js";
import type { Machine } from "./machine.js";
import type { Offer, Search } from "./search.js";

/** The sources are in the order of Google's Application Default Credentials, with gcloud last. */
export function searchGoogle(search: Search): Promise<void> {
  const { machine } = search;
  const target = { domains: machine.domains.google ?? ["*.googleapis.com"] };
  const path = credentialsPath(machine);
  return search.firstOf({
    ...(path && { credentials_file: (offer: Offer) => offer("oauth2", target, readCredentials(path)) }),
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

function readCredentials(path: string): OAuth2Info {
  const [code, where] = ["InvalidConfigFileException", `the Google credentials file ${path}`] as const;
  const file = Fields.fromJson(readTextFile(path, code, where), code, where);
  const take = (...names: string[]) => Object.fromEntries(names.map((name) => [name, file.requiredText(name)]));
  const token_uri = file.url("token_uri") ?? GOOGLE_TOKEN_URI;
  const type = file.text("type") ?? "service_account";
  if (type === "authorized_user") return { token_uri, ...take("client_id", "client_secret", "refresh_token") };
  if (type === "service_account") {
    return { type, token_uri, private_key_id: file.text("private_key_id"), ...take("client_email", "private_key") };
  }
  const remedy = "For any other, pass register a function that asks google-auth-library";
  throw file.invalid("type", `must be service_account or authorized_user. ${remedy}`);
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
