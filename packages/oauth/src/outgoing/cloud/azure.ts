import { Fields } from "../input/fields.js";
import { replyOf } from "../core/endpoint.js";
import { readTextFile } from "../input/text-file.js";
import type { OAuth2Info, TokenReply } from "../types/info.js";
import { askCommand, askMetadata, orAbsent, PASSING_FAULTS, prove, toTokenReply, under } from "./ask.js";
import { chooseResources, STORAGE_HOSTS, type Resources } from "./azure-resources.js";
import type { Machine } from "./machine.js";
import { Absent, readPair, type Offer, type Search } from "./search.js";
import type { CloudSource } from "./types.js";

type FetchToken = (resource: string, signal?: AbortSignal) => Promise<TokenReply>;

/** The service answers 404 and 410 while it is being updated. */
const RETRY_ON = [404, 410, ...PASSING_FAULTS];

const APPLICATION_PROOFS = [
  "AZURE_CLIENT_SECRET",
  "AZURE_CLIENT_CERTIFICATE_PATH",
  "AZURE_PASSWORD",
  "AZURE_FEDERATED_TOKEN_FILE",
];

export async function searchAzure(search: Search): Promise<void> {
  const { machine } = search;
  const { resources, problems } = chooseResources(machine);

  async function offerTokens(source: "instance_metadata" | "az", offer: Offer, fetch: FetchToken): Promise<void> {
    await offerEach(resources, offer, fetch).finally(() => problems.forEach((problem) => search.skip(source, problem)));
  }

  function offerApplication(source: CloudSource, offer: Offer): void {
    const client = readApplication(machine);
    for (const [resource, domains] of resources)
      offer("oauth2", { resource, domains }, { ...client, scope: under(resource, "/.default") });
    for (const problem of problems) search.skip(source, problem);
  }

  // As in Azure's SDK, an application that the variables name comes before the machine's own identity.
  const proof = APPLICATION_PROOFS.find((name) => machine.variable(name));
  const source = proof === "AZURE_FEDERATED_TOKEN_FILE" ? "web_identity" : "environment";
  await search.firstOf({
    ...(proof && { [source]: (offer: Offer) => offerApplication(source, offer) }),
    instance_metadata: (offer) => offerTokens("instance_metadata", offer, managedIdentity(machine)),
    az: (offer) => offerTokens("az", offer, (resource, signal) => askAz(machine, resource, signal)),
  });
  // The account's own hosts are more specific than a token's, so the key wins there.
  await search.attempt("environment", (offer) => {
    // Azure's own tools take the account's name by itself, beside a token.
    if (!machine.variable("AZURE_STORAGE_SHARED_KEY")) throw new Absent("AZURE_STORAGE_SHARED_KEY is not set.");
    const [account_name, shared_key] = readPair(machine, "AZURE_STORAGE_ACCOUNT", "AZURE_STORAGE_SHARED_KEY");
    if (!/^[a-z\d]{3,24}$/.test(account_name)) {
      throw machine.variables.invalid("AZURE_STORAGE_ACCOUNT", "must be 3 to 24 lower-case letters and digits");
    }
    const own = STORAGE_HOSTS.flatMap((host) => [`${account_name}.${host}`, `${account_name}-secondary.${host}`]);
    offer("azure", { domains: machine.domains.azureStorage ?? own }, { account_name, shared_key });
  });
}

function readApplication(machine: Machine): OAuth2Info {
  const { variables } = machine;
  const authority = variables.url("AZURE_AUTHORITY_HOST") ?? "https://login.microsoftonline.com";
  const tenant = encodeURIComponent(variables.requiredToken("AZURE_TENANT_ID"));
  const client = {
    token_uri: under(authority, `/${tenant}/oauth2/v2.0/token`),
    client_id: variables.requiredToken("AZURE_CLIENT_ID"),
  };
  const [client_secret, path, password, client_assertion_file] = APPLICATION_PROOFS.map((name) =>
    machine.variable(name),
  );
  if (client_secret) return { ...client, client_secret };
  if (path) {
    const pem = readTextFile(path, "InvalidConfigFileException", `the PEM file ${path}`);
    return { ...client, private_key: pem, certificate: pem };
  }
  if (password) throw new Error("AZURE_PASSWORD is set, and a user's password is not read. Use a service principal.");
  return { ...client, client_assertion_file };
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
    return toTokenReply(replyOf(await askMetadata(machine, url.href, { headers, retryOn: RETRY_ON, signal })));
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
