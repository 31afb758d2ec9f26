import { OAuthError } from "../errors.js";
import { replyOf } from "../tokens/endpoint.js";
import { askCommand, askMetadata, orAbsent, prove, toTokenReply, under } from "./ask.js";
import type { Machine } from "./machine.js";
import type { Search } from "./search.js";

export function searchGoogle(search: Search): Promise<void> {
  const { machine } = search;
  const target = { domains: machine.domains.google ?? ["*.googleapis.com"] };
  return search.firstOf({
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
