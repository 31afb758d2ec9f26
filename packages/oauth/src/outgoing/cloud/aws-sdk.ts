import type * as AwsSdk from "@aws-sdk/credential-providers";
import { missingPeer } from "../../shared/peers.js";
import { readKeys } from "../aws/keys.js";
import { Fields } from "../input/fields.js";
import type { AwsKeysFunction, AwsSdkKeys } from "../types/info.js";
import { sendFor } from "./ask.js";
import { containerKeys, environmentKeys, instanceKeys } from "./aws-metadata.js";
import { stsAddress, type AwsFiles, type Settings } from "./aws-profiles.js";
import type { Machine } from "./machine.js";

type Role = Parameters<typeof AwsSdk.fromTemporaryCredentials>[0]["params"];

interface SdkRequest {
  method: string;
  protocol: string;
  hostname: string;
  port?: number;
  path: string;
  query?: Record<string, string>;
  headers: Record<string, string>;
  body?: string | Uint8Array;
}

/** The SDK would ask these of the process and of the standard addresses, whatever `env` and `addresses` say. */
const CREDENTIAL_SOURCES: Record<string, (machine: Machine) => AwsKeysFunction> = {
  Environment: (machine) => () => environmentKeys(machine),
  EcsContainer: containerKeys,
  Ec2InstanceMetadata: instanceKeys,
};

export function loadAwsSdk(profile: string): Promise<typeof AwsSdk> {
  const explain = missingPeer("@aws-sdk/credential-providers", `The AWS profile ${profile}`);
  return import("@aws-sdk/credential-providers").catch(explain);
}

/** The profiles through which `name` gets its keys, itself first. A source's own keys come before its role. */
export function chainOf(name: string, { profiles }: AwsFiles): Settings[] {
  const chain = new Set<Settings>();
  let profile = profiles.get(name);
  while (profile && !chain.has(profile) && !(chain.size > 0 && profile.aws_access_key_id)) {
    chain.add(profile);
    profile = profile.role_arn ? profiles.get(profile.source_profile!) : undefined;
  }
  return [...chain];
}

/** The keys of a profile that has a role, single sign-on or a process, as AWS's own library resolves them. */
export async function sdkKeys(
  name: string,
  files: AwsFiles,
  machine: Machine,
  region = "us-east-1",
): Promise<AwsSdkKeys> {
  const sdk = await loadAwsSdk(name);
  // The mode `auto`, like a missing region, would make the SDK ask the instance's metadata service.
  const clientConfig = { defaultsMode: "standard" as const, requestHandler: handlerFor(machine) };
  const sts = { ...clientConfig, region, endpoint: stsAddress(machine, files, files.profiles.get(name)) };
  const roleAssumer = (masterCredentials: AwsSdkKeys, params: Role) =>
    sdk.fromTemporaryCredentials({ masterCredentials, params, clientConfig: sts })();

  const chain = chainOf(name, files);
  const source = chain[0]!.role_arn && chain.at(-1)!.credential_source;
  if (source === undefined) {
    return sdk.fromIni({
      ...{ profile: name, filepath: files.paths.credentials, configFilepath: files.paths.config, ignoreCache: true },
      ...{ clientConfig, roleAssumer },
      roleAssumerWithWebIdentity: ({ RoleArn: roleArn, RoleSessionName: roleSessionName, WebIdentityToken: token }) =>
        sdk.fromWebToken({ roleArn, roleSessionName, webIdentityToken: token.trim(), clientConfig: sts })(),
    })();
  }
  if (!Object.hasOwn(CREDENTIAL_SOURCES, source)) {
    throw new Error(`credential_source must be one of ${Object.keys(CREDENTIAL_SOURCES).join(", ")}.`);
  }
  const given = new Fields(await CREDENTIAL_SOURCES[source]!(machine)(), "InvalidTokenResponseException", source);
  const { AccessKeyId, SecretAccessKey, Token } = readKeys(given).value;
  let keys: AwsSdkKeys = { accessKeyId: AccessKeyId, secretAccessKey: SecretAccessKey, sessionToken: Token };
  for (const role of chain.filter(({ role_arn }) => role_arn).reverse()) {
    keys = await roleAssumer(keys, {
      ...{ RoleArn: role.role_arn, RoleSessionName: role.role_session_name, ExternalId: role.external_id },
      ...{ SerialNumber: role.mfa_serial, DurationSeconds: Number(role.duration_seconds ?? 3600) },
    });
  }
  return keys;
}

function handlerFor(machine: Machine) {
  return {
    async handle({ method, protocol, hostname, port, path, query, headers, body }: SdkRequest) {
      const url = new URL(`${protocol}//${hostname}:${port ?? ""}${path}`);
      url.search = new URLSearchParams(query).toString();
      return { response: await sendFor(machine, url.href, { method, headers, body }) };
    },
  };
}
