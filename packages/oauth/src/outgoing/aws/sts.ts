import { resolve } from "node:path";
import { nodeCrypto } from "@kc/internal";
import type { Context } from "../core/context.js";
import { OAuthError, type OAuthErrorCode } from "../../shared/errors.js";
import { Fields } from "../input/fields.js";
import { readTokenFile } from "../input/text-file.js";
import { callEndpoint, readEndpoint, type Answer, type Endpoint, type Form } from "../core/endpoint.js";
import type { Lease } from "../core/renewing.js";
import type { AwsKeys, AwsKeysFunction } from "../types/info.js";
import { callSupplier } from "../core/deadline.js";
import { scopeOfHost } from "./host.js";
import { readKeys } from "./keys.js";
import { signAwsV4 } from "./sigv4.js";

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

export function readStsReply(xml: string, code: OAuthErrorCode, where: string): Lease<AwsKeys> {
  const names = ["AccessKeyId", "SecretAccessKey", "SessionToken", "Expiration"];
  return readKeys(new Fields(Object.fromEntries(names.map((name) => [name, textOf(xml, name)])), code, where));
}

type Renewal = () => Promise<Lease<AwsKeys>>;

export const isRole = (info: Fields) => info.has("web_identity_token_file") || info.has("source_credentials");

/** Renews the keys of a role, from a web identity or from other credentials. */
export function roleRenewal(info: Fields, context: Context): Renewal {
  if (!info.has("source_credentials")) return webIdentityRenewal(info, context);
  if (info.has("web_identity_token_file")) {
    throw info.invalid("source_credentials", "cannot go with 'web_identity_token_file'. Give one of the two");
  }
  const sourceKeys = readSource(info, context);
  const own = { Action: "AssumeRole", RoleArn: info.requiredToken("role_arn"), ExternalId: info.token("external_id") };
  const { endpoint, form } = readCall(info, own, context);
  const { host, hostname, pathname, search } = new URL(endpoint.url);
  const region = scopeOfHost(hostname).region ?? regionOf(info, context.env);
  const body = new URLSearchParams(form).toString();

  return async () => {
    const credentials = (await sourceKeys()).value;
    const headers = { ...endpoint.headers, host, "content-type": "application/x-www-form-urlencoded" };
    const signed = signAwsV4(
      { method: "POST", path: pathname + search, headers, body },
      { credentials, region, service: "sts" },
    );
    return keysOf(await callEndpoint({ ...endpoint, headers: Object.fromEntries(signed.headers) }, { body }, context));
  };
}

function readSource(info: Fields, context: Context): () => Lease<AwsKeys> | Promise<Lease<AwsKeys>> {
  const given = info.raw("source_credentials");
  if (typeof given === "function") {
    return async () => {
      const result = await callSupplier("the keys that assume a role", () => (given as AwsKeysFunction)(), context);
      return readKeys(new Fields(result, "InvalidTokenResponseException", "what 'source_credentials' returned"));
    };
  }
  const source = info.inner("source_credentials");
  if (isRole(source) || source.has("role_arn")) return roleRenewal(source, context);
  const keys = readKeys(source);
  return () => keys;
}

function webIdentityRenewal(info: Fields, context: Context): Renewal {
  const path = resolve(
    info.text("web_identity_token_file") ??
      info.missing("web_identity_token_file", "Give it, or 'source_credentials'."),
  );
  const RoleArn =
    info.token("role_arn") ?? (context.env.AWS_ROLE_ARN?.trim() || roleIn(info.text("initial_sts_response") ?? ""));
  const { endpoint, form } = readCall(info, { Action: "AssumeRoleWithWebIdentity", RoleArn }, context);
  return async () => {
    const WebIdentityToken = readTokenFile(path, `the web identity token file ${path}`);
    return keysOf(await callEndpoint(endpoint, { form: { ...form, WebIdentityToken } }, context));
  };
}

/** Where STS is, and the fields that both of its actions take beside their own. */
function readCall(info: Fields, own: Form, context: Context): { endpoint: Endpoint; form: Record<string, string> } {
  const { env } = context;
  const endpoint = readEndpoint(info, context, info.url("token_uri") ?? defaultEndpoint(info, env));
  const fields: Form = {
    ...own,
    Version: "2011-06-15",
    RoleSessionName:
      info.token("role_session_name") ??
      (env.AWS_ROLE_SESSION_NAME?.trim() || `kc-${nodeCrypto().randomBytes(6).toString("hex")}`),
    DurationSeconds: info.number("duration_seconds")?.toString(),
  };
  // A `token_uri` may state some of these in its own query.
  const inQuery = new URL(endpoint.url).searchParams;
  const rest = Object.entries(fields).filter(
    (field): field is [string, string] => field[1] !== undefined && !inQuery.has(field[0]),
  );
  return {
    endpoint: { ...endpoint, headers: { accept: "text/xml", ...endpoint.headers } },
    form: Object.fromEntries(rest),
  };
}

function keysOf(answer: Answer): Lease<AwsKeys> {
  const { statusCode, text, url } = answer;
  if (statusCode < 300) return readStsReply(text, "InvalidTokenResponseException", `the reply of ${url}`);
  const reason = answer.hide([textOf(text, "Code"), textOf(text, "Message")].filter(Boolean).join(": "));
  const message = `Cannot get AWS keys: ${url} answered ${statusCode}${reason && ` (${reason})`}.`;
  throw new OAuthError("TokenUnavailableException", message);
}

function regionOf(info: Fields, env: Context["env"]): string {
  const region = info.token("region") ?? info.token("default_region") ?? (env.AWS_REGION?.trim() || "us-east-1");
  if (!/^[\w-]+$/.test(region)) throw info.invalid("region", "must be a name such as us-east-1");
  return region;
}

function defaultEndpoint(info: Fields, env: Context["env"]): string {
  const ignored = env.AWS_IGNORE_CONFIGURED_ENDPOINT_URLS?.trim().toLowerCase() === "true";
  const variables = new Fields(ignored ? {} : env, "InvalidCredentialsException", "the environment");
  const region = regionOf(info, env);
  const regional = `https://sts.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}/`;
  return variables.url("AWS_ENDPOINT_URL_STS") ?? variables.url("AWS_ENDPOINT_URL") ?? regional;
}

function roleIn(xml: string): string | undefined {
  const [, partition, account, role] =
    /^arn:([\w-]+):sts::(\d+):assumed-role\/([^/]+)/.exec(textOf(xml, "Arn") ?? "") ?? [];
  return role && `arn:${partition}:iam::${account}:role/${role}`;
}
