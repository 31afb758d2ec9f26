import { Fields } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";
import type { AwsKeys, AwsStsInfo } from "../types/info.js";
import { orAbsent } from "./ask.js";
import { containerKeys, instanceKeys } from "./aws-metadata.js";
import type { AwsFiles, Settings } from "./aws-profiles.js";
import type { Machine } from "./machine.js";
import { Absent, readPair } from "./search.js";

/** The settings of the sign-ins that only AWS's own tools can make. */
const UNSUPPORTED = [
  "credential_process",
  "sso_session",
  "sso_start_url",
  "sso_account_id",
  "sso_role_name",
  "login_session",
];

const CREDENTIAL_SOURCES: Record<string, (machine: Machine) => AwsStsInfo["source_credentials"]> = {
  Environment: environmentKeys,
  EcsContainer: containerKeys,
  Ec2InstanceMetadata: instanceKeys,
};

export function environmentKeys(machine: Machine): AwsKeys {
  const [AccessKeyId, SecretAccessKey] = readPair(machine, "AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY");
  return { AccessKeyId, SecretAccessKey, Token: machine.variable("AWS_SESSION_TOKEN") };
}

export function webIdentity(path: string): AwsStsInfo {
  readTextFile(path, "TokenUnavailableException", `the web identity token file ${path}`);
  return { web_identity_token_file: path };
}

/** Where the options, the variables or the profile put STS, if not at its usual address. */
export function stsAddress(machine: Machine, { services }: AwsFiles, profile: Settings = {}): string | undefined {
  const given = orAbsent(machine.addresses.awsSts, "addresses.awsSts");
  const isIgnored = machine.variable("AWS_IGNORE_CONFIGURED_ENDPOINT_URLS") ?? profile.ignore_configured_endpoint_urls;
  if (given || isIgnored?.toLowerCase() === "true") return given;
  const moved = machine.variables.url("AWS_ENDPOINT_URL_STS") ?? machine.variables.url("AWS_ENDPOINT_URL");
  return moved ?? services.get(profile.services ?? "")?.["sts.endpoint_url"] ?? profile.endpoint_url;
}

const hasKeys = (profile: Settings) => Boolean(profile.aws_access_key_id ?? profile.aws_secret_access_key);

/** Whether a profile says who to be, and not only such things as a region. */
export function hasIdentity(profile: Settings): boolean {
  return hasKeys(profile) || ["role_arn", "web_identity_token_file", ...UNSUPPORTED].some((name) => profile[name]);
}

/** Who a profile is, as the AWS SDK resolves it: keys, or a role and how to assume it. It throws rather than guess. */
export function identityOf(
  name: string,
  files: AwsFiles,
  machine: Machine,
  default_region: string | undefined,
): AwsStsInfo {
  /** `route` holds the profiles that led to this one, through `source_profile`. */
  function resolve(current: string, route: string[]): AwsStsInfo {
    const profile = files.profiles.get(current);
    const refusal = (problem: string) => new Error(`The AWS profile ${current} ${problem}.`);
    if (!profile) throw refusal(`does not exist, yet ${route.at(-1)} has it as its source_profile`);
    const { role_arn, source_profile, credential_source, web_identity_token_file } = profile;
    // A source's own keys come before its role, which lets a profile be its own source.
    if (hasKeys(profile) && (!role_arn || route.length > 0)) return keysOf(current, profile);
    if (route.includes(current)) throw refusal(`is its own source: ${[...route, current].join(", ")}`);
    if (!role_arn) {
      const unsupported = UNSUPPORTED.find((setting) => profile[setting]);
      const remedy = "Pass a credential provider of the AWS SDK to register";
      throw refusal(
        unsupported ? `has ${unsupported}, which is not read. ${remedy}` : "has neither keys nor a role_arn",
      );
    }
    if (profile.mfa_serial) throw refusal("has mfa_serial, and no code can be asked for here");
    if ([source_profile, credential_source, web_identity_token_file].filter(Boolean).length !== 1) {
      throw refusal("has a role_arn, so it needs one of source_profile, credential_source and web_identity_token_file");
    }

    const fields = fieldsOf(current, profile);
    const role = {
      role_arn,
      role_session_name: profile.role_session_name,
      duration_seconds: fields.number("duration_seconds"),
      token_uri: stsAddress(machine, files, files.profiles.get(name)),
      default_region,
    };
    if (web_identity_token_file) return { ...role, ...webIdentity(web_identity_token_file) };
    const source_credentials = source_profile
      ? resolve(source_profile, [...route, current])
      : CREDENTIAL_SOURCES[fields.oneOf("credential_source", Object.keys(CREDENTIAL_SOURCES))!]!(machine);
    return { ...role, external_id: profile.external_id, source_credentials };
  }

  try {
    return resolve(name, []);
  } catch (error) {
    // What a profile relies on is not optional, so its absence must not hand the search on to the next source.
    throw error instanceof Absent ? new Error(`The AWS profile ${name} cannot be used. ${error.message}`) : error;
  }
}

function fieldsOf(name: string, profile: Settings): Fields {
  return new Fields(profile, "InvalidConfigFileException", `the AWS profile ${name}`);
}

function keysOf(name: string, profile: Settings): AwsKeys {
  const fields = fieldsOf(name, profile);
  return {
    AccessKeyId: fields.requiredToken("aws_access_key_id"),
    SecretAccessKey: fields.requiredToken("aws_secret_access_key"),
    Token: fields.token("aws_session_token"),
  };
}
