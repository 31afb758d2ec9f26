import { randomBytes } from "node:crypto";
import { resolve } from "node:path";
import type { Context } from "../credentials/context.js";
import { OAuthError } from "../errors.js";
import { Fields } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";
import type { OutgoingErrorCode } from "../outgoing-error-codes.js";
import { callEndpoint, readEndpoint } from "../tokens/endpoint.js";
import type { Lease } from "../tokens/renewing.js";
import { readKeys, type AwsKeys } from "./keys.js";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The text of the first element of that name. STS's replies are too plain to need an XML parser. */
function textOf(xml: string, element: string): string | undefined {
  const text = new RegExp(`<${element}>([^<]*)</${element}>`).exec(xml)?.[1];
  return text
    ?.trim()
    .replace(/&(?:#(x[\da-f]{1,4}|\d{1,5})|(amp|lt|gt|quot|apos));/gi, (entity, code?: string, name?: string) =>
      code ? String.fromCharCode(Number(`0${code}`)) : (ENTITIES[name!] ?? entity),
    );
}

export function readStsReply(xml: string, code: OutgoingErrorCode, where: string): Lease<AwsKeys> {
  const names = ["AccessKeyId", "SecretAccessKey", "SessionToken", "Expiration"];
  return readKeys(new Fields(Object.fromEntries(names.map((name) => [name, textOf(xml, name)])), code, where));
}

/** Renews keys with `AssumeRoleWithWebIdentity`. */
export function webIdentityRenewal(info: Fields, context: Context): () => Promise<Lease<AwsKeys>> {
  const { env } = context;
  const file = resolve(info.requiredText("web_identity_token_file"));
  const endpoint = readEndpoint(info, info.url("token_uri") ?? defaultEndpoint(info, env));
  const form = {
    Action: "AssumeRoleWithWebIdentity",
    Version: "2011-06-15",
    RoleArn: info.token("role_arn") ?? (env.AWS_ROLE_ARN?.trim() || roleIn(info.text("initial_sts_response") ?? "")),
    RoleSessionName:
      info.token("role_session_name") ?? (env.AWS_ROLE_SESSION_NAME?.trim() || `kc-${randomBytes(6).toString("hex")}`),
    DurationSeconds: info.number("duration_seconds")?.toString(),
  };
  // A `token_uri` may state some of these in its own query.
  const inQuery = new URL(endpoint.url).searchParams;
  const rest = Object.fromEntries(Object.entries(form).filter(([name]) => !inQuery.has(name)));

  return async () => {
    const where = `the web identity token file ${file}`;
    const WebIdentityToken = readTextFile(file, "TokenUnavailableException", where).trim();
    if (!WebIdentityToken) throw new OAuthError("TokenUnavailableException", `Cannot use ${where}: it is empty.`);
    const sts = { ...endpoint, headers: { accept: "text/xml", ...endpoint.headers } };
    const answer = await callEndpoint(sts, { form: { ...rest, WebIdentityToken } }, context);
    const { statusCode, text, url } = answer;
    if (statusCode < 300) return readStsReply(text, "InvalidTokenResponseException", `the reply of ${url}`);
    const reason = answer.hide([textOf(text, "Code"), textOf(text, "Message")].filter(Boolean).join(": "));
    const message = `Cannot get AWS keys: ${url} answered ${statusCode}${reason && ` (${reason})`}.`;
    throw new OAuthError("TokenUnavailableException", message);
  };
}

function defaultEndpoint(info: Fields, env: Context["env"]): string {
  const ignored = env.AWS_IGNORE_CONFIGURED_ENDPOINT_URLS?.trim().toLowerCase() === "true";
  const variables = new Fields(ignored ? {} : env, "InvalidCredentialsException", "the environment");
  const region = info.token("region") ?? info.token("default_region") ?? (env.AWS_REGION?.trim() || "us-east-1");
  if (!/^[\w-]+$/.test(region)) throw info.invalid("region", "must be a name such as us-east-1");
  const regional = `https://sts.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}/`;
  return variables.url("AWS_ENDPOINT_URL_STS") ?? variables.url("AWS_ENDPOINT_URL") ?? regional;
}

function roleIn(xml: string): string | undefined {
  const [, partition, account, role] =
    /^arn:([\w-]+):sts::(\d+):assumed-role\/([^/]+)/.exec(textOf(xml, "Arn") ?? "") ?? [];
  return role && `arn:${partition}:iam::${account}:role/${role}`;
}
