import type { AwsKeys } from "../aws/keys.js";
import { messageOf } from "../errors.js";
import { Fields } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";
import { orAbsent, prove } from "./ask.js";
import { containerKeys, containerVariables, instanceKeys } from "./aws-metadata.js";
import { readProfiles, type Profiles } from "./aws-profiles.js";
import type { Machine } from "./machine.js";
import { Absent, readPair, type Offer, type Search } from "./search.js";

const ownDomains = ["*.amazonaws.com", "*.amazonaws.com.cn", "*.api.aws", "*.on.aws"];

export async function searchAws(search: Search): Promise<void> {
  const { machine } = search;
  const domains = machine.domains.aws ?? ownDomains;
  const config = readConfig(machine);
  const chosen = machine.variable("AWS_PROFILE");
  const regionOf = (profile: string, keys?: Record<string, string>) =>
    machine.variable("AWS_REGION") ??
    machine.variable("AWS_DEFAULT_REGION") ??
    keys?.region ??
    config?.get(profile)?.region;
  const default_region = regionOf(chosen ?? "default");

  function offerProfile(offer: Offer, name: string, profile: Record<string, string>, tenant: string): void {
    const fields = new Fields(profile, "InvalidConfigFileException", `the AWS profile ${name}`);
    offer(
      "aws_cred",
      { domains, tenant },
      {
        AccessKeyId: fields.requiredToken("aws_access_key_id"),
        SecretAccessKey: fields.requiredToken("aws_secret_access_key"),
        Token: fields.token("aws_session_token"),
        default_region: regionOf(name, profile),
      },
    );
  }

  async function offerFetched(offer: Offer, fetch: () => Promise<AwsKeys>): Promise<void> {
    offer("aws_cred", { domains }, await prove(async () => ({ ...(await fetch()), default_region })));
  }

  let file: Profiles | undefined;
  const readFile = () => (file ??= readProfiles(machine, "credentials"));

  await search.firstOf({
    environment(offer) {
      const [AccessKeyId, SecretAccessKey] = readPair(machine, "AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY");
      const Token = machine.variable("AWS_SESSION_TOKEN");
      offer("aws_cred", { domains }, { AccessKeyId, SecretAccessKey, Token, default_region });
    },
    credentials_file(offer) {
      const profile = readFile()?.get(chosen ?? "default");
      if (profile && hasKeys(profile)) return offerProfile(offer, chosen ?? "default", profile, "");
      if (chosen && chosen !== "default")
        throw new Error(`AWS_PROFILE is ${chosen}, which has no keys in the credentials file.`);
      throw new Absent(file ? "The profile default has no keys." : "There is no AWS credentials file.");
    },
    web_identity(offer) {
      const token_uri = orAbsent(machine.addresses.awsSts, "addresses.awsSts") ?? stsOverride(machine);
      const [role_arn, path] = readPair(machine, "AWS_ROLE_ARN", "AWS_WEB_IDENTITY_TOKEN_FILE");
      readTextFile(path, "TokenUnavailableException", `the web identity token file ${path}`);
      const role = { role_arn, role_session_name: machine.variable("AWS_ROLE_SESSION_NAME") };
      offer("aws_sts", { domains }, { ...role, web_identity_token_file: path, token_uri, default_region });
    },
    container: (offer) => offerFetched(offer, containerKeys(machine)),
    instance_metadata(offer) {
      const inContainer = containerVariables.find((name) => machine.variable(name));
      if (inContainer) throw new Absent(`${inContainer} is set, so the role of the host is not used.`);
      return offerFetched(offer, instanceKeys(machine));
    },
  });

  try {
    readFile();
  } catch (error) {
    const reason = messageOf(error);
    if (!search.report.skipped.some((entry) => entry.reason === reason)) search.skip("credentials_file", reason);
  }
  for (const [name, profile] of file ?? []) {
    // `default` is the empty tenant, and gets a name only when AWS_PROFILE has given that place to another.
    if (name === "" || (name === "default" && (chosen ?? name) === name)) continue;
    if (hasKeys(profile)) await search.attempt("credentials_file", (offer) => offerProfile(offer, name, profile, name));
    else search.skip("credentials_file", `The profile ${name} has no keys.`);
  }
}

function hasKeys(profile: Record<string, string>): boolean {
  return Boolean(profile.aws_access_key_id || profile.aws_secret_access_key);
}

/** It gives only regions, so a fault in it costs no more than those. */
function readConfig(machine: Machine): Profiles | undefined {
  try {
    return readProfiles(machine, "config");
  } catch (error) {
    machine.logger.warn("No AWS region is taken from the config file [ Reason: {} ]", messageOf(error));
    return undefined;
  }
}

function stsOverride(machine: Machine): string | undefined {
  if (machine.variable("AWS_IGNORE_CONFIGURED_ENDPOINT_URLS")?.toLowerCase() === "true") return undefined;
  return machine.variables.url("AWS_ENDPOINT_URL_STS") ?? machine.variables.url("AWS_ENDPOINT_URL");
}
