import { Fields } from "../input/fields.js";
import { replyOf } from "../tokens/endpoint.js";
import type { TokenReply } from "../types/info.js";
import { askCommand, askMetadata, orAbsent, passingFaults, prove, toTokenReply, under } from "./ask.js";
import { chooseResources, storageHosts, type Resources } from "./azure-resources.js";
import type { Machine } from "./machine.js";
import { Absent, readPair, type Offer, type Search } from "./search.js";

type FetchToken = (resource: string, signal?: AbortSignal) => Promise<TokenReply>;

/** The service answers 404 and 410 while it is being updated. */
const retryOn = [404, 410, ...passingFaults];

export async function searchAzure(search: Search): Promise<void> {
  const { machine } = search;
  const { resources, problems } = chooseResources(machine);

  async function offerTokens(source: "instance_metadata" | "az", offer: Offer, fetch: FetchToken): Promise<void> {
    await offerEach(resources, offer, fetch).finally(() => problems.forEach((problem) => search.skip(source, problem)));
  }

  await search.firstOf({
    instance_metadata: (offer) => offerTokens("instance_metadata", offer, managedIdentity(machine)),
    az: (offer) => offerTokens("az", offer, (resource, signal) => askAz(machine, resource, signal)),
  });
  // The account's own hosts are more specific than a token's, so the key wins there.
  await search.attempt("environment", (offer) => {
    const [account_name, shared_key] = readPair(machine, "AZURE_STORAGE_ACCOUNT", "AZURE_STORAGE_SHARED_KEY");
    if (!/^[a-z\d]{3,24}$/.test(account_name)) {
      throw machine.variables.invalid("AZURE_STORAGE_ACCOUNT", "must be 3 to 24 lower-case letters and digits");
    }
    const own = storageHosts.flatMap((host) => [`${account_name}.${host}`, `${account_name}-secondary.${host}`]);
    offer("azure", { domains: machine.domains.azureStorage ?? own }, { account_name, shared_key });
  });
}

/** The first resource proves the source. The others' tokens wait until they are needed, since az takes seconds. */
async function offerEach([first, ...others]: Resources, offer: Offer, fetch: FetchToken): Promise<void> {
  if (!first) throw new Absent("There is no resource to get a token for.");
  offer("oauth2", { resource: first[0], domains: first[1] }, await prove((signal) => fetch(first[0], signal)));
  for (const [resource, domains] of others)
    offer("oauth2", { resource, domains }, ({ signal }) => fetch(resource, signal));
}

function managedIdentity(machine: Machine): FetchToken {
  const { address, version, headers } = identityService(machine);
  const clientId = machine.variable("AZURE_CLIENT_ID");
  return async (resource, signal) => {
    const url = new URL(address);
    url.searchParams.set("api-version", version);
    url.searchParams.set("resource", resource);
    if (clientId) url.searchParams.set("client_id", clientId);
    return toTokenReply(replyOf(await askMetadata(machine, url.href, { headers, retryOn, signal })));
  };
}

function identityService(machine: Machine): { address: string; version: string; headers: Record<string, string> } {
  const { variables } = machine;
  const given = orAbsent(machine.addresses.azure, "addresses.azure");
  const appServiceSecret = machine.variable("IDENTITY_HEADER");
  if (!given && appServiceSecret && variables.has("IDENTITY_ENDPOINT")) {
    const headers = { "x-identity-header": appServiceSecret };
    return { address: variables.requiredUrl("IDENTITY_ENDPOINT"), version: "2019-08-01", headers };
  }
  const base = given ?? variables.url("AZURE_POD_IDENTITY_AUTHORITY_HOST") ?? "http://169.254.169.254";
  return {
    address: under(base, "/metadata/identity/oauth2/token"),
    version: "2018-02-01",
    headers: { metadata: "true" },
  };
}

async function askAz(machine: Machine, resource: string, signal: AbortSignal | undefined): Promise<TokenReply> {
  const args = ["account", "get-access-token", "--output", "json", "--resource", resource];
  const output = await askCommand(machine, "az", args, signal);
  const reply = {
    access_token: output.requiredToken("accessToken"),
    token_type: output.text("tokenType"),
    // Older versions give only `expiresOn`, which is local time and so ambiguous when the clocks go back.
    expires_on: output.raw(output.spelling("expires_on", "expiresOn")),
  };
  return toTokenReply(new Fields(reply, "InvalidTokenResponseException", "the output of az"));
}
