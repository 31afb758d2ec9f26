import type { AuthRequest } from "@kc/http-client";
import type { Context } from "../core/context.js";
import type { Provider } from "../core/provider.js";
import { OAuthError } from "../../shared/errors.js";
import { Fields } from "../input/fields.js";
import { callEndpoint, readEndpoint, replyOf } from "../core/endpoint.js";
import { Renewing, type Lease, type Source } from "../core/renewing.js";
import { BRIEFLY, callSupplier } from "../core/deadline.js";
import type { AwsKeys, AwsKeysFunction } from "../types/info.js";
import { respellForS3 } from "./canonical.js";
import { isAwsHost, isS3, scopeOfHost, type AwsScope } from "./host.js";
import { readKeys } from "./keys.js";
import { BODY_HASH, signAwsV4 } from "./sigv4.js";
import { isRole, readStsReply, roleRenewal } from "./sts.js";

interface Scope extends AwsScope {
  defaultRegion?: string;
  /** False until a function has answered for the first time. */
  isSettled: boolean;
}

function readScope(info: Fields): Scope {
  return {
    service: info.token("service"),
    region: info.token("region"),
    defaultRegion: info.token("default_region"),
    isSettled: true,
  };
}

function givenKeys(info: Fields): Lease<AwsKeys> | undefined {
  const names = ["AccessKeyId", "accessKeyId", "SecretAccessKey", "secretAccessKey"];
  return names.some((name) => info.has(name)) ? readKeys(info) : undefined;
}

export function awsCredProvider(info: Fields, context: Context, domain: string): Provider {
  const endpoint = info.has("token_uri") ? readEndpoint(info, context) : undefined;
  const initial = endpoint ? givenKeys(info) : readKeys(info);
  if (!endpoint && initial?.expiresAt !== undefined) {
    info.missing("token_uri", "Keys with an 'Expiration' need it, to be renewed from.");
  }
  const renew = endpoint && (async () => readKeys(replyOf(await callEndpoint(endpoint, {}, context))));
  return signingProvider({ name: `the AWS keys for ${domain}`, initial, renew }, readScope(info), context, domain);
}

export function awsStsProvider(info: Fields, context: Context, domain: string): Provider {
  const xml = info.text("initial_sts_response");
  const where = `'initial_sts_response' of the aws_sts credentials for ${domain}`;
  const initial = xml === undefined ? givenKeys(info) : readStsReply(xml, "InvalidCredentialsException", where);
  const renew = !initial || isRole(info) ? roleRenewal(info, context) : undefined;
  if (!renew && xml === undefined && info.has("role_arn")) {
    throw info.invalid("role_arn", "would not be assumed. Give the keys that assume it as 'source_credentials'");
  }
  return signingProvider({ name: `the AWS keys for ${domain}`, initial, renew }, readScope(info), context, domain);
}

export function awsFunctionProvider(supply: AwsKeysFunction, context: Context, domain: string): Provider {
  const name = `the AWS keys for ${domain}`;
  const scope: Scope = { isSettled: false };
  async function renew() {
    const result = await callSupplier(name, () => supply(), context);
    const fields = new Fields(result, "InvalidTokenResponseException", `what the function for ${domain} returned`);
    Object.assign(scope, readScope(fields));
    return readKeys(fields);
  }
  return signingProvider({ name, renew, reuseFor: BRIEFLY }, scope, context, domain);
}

function signingProvider(source: Source<AwsKeys>, scope: Scope, context: Context, domain: string): Provider {
  const isWildcard = domain.includes("*");
  const keys = new Renewing(source, context);
  return {
    async authorize(request) {
      const ofHost = scopeOfHost(request.url.hostname);
      // A wildcard over AWS's domains also covers load balancers and other hosts that are no API of AWS's.
      const isOutside = () =>
        isWildcard && isAwsHost(request.url.hostname) && !(request.service ?? scope.service ?? ofHost.service);
      // A function may name the service along with its keys.
      if (scope.isSettled && isOutside()) return;
      const credentials = await keys.get();
      if (isOutside()) return;
      const { service, region } = resolveScope(request, scope, ofHost, context.env);
      if (isS3(service)) request.path = respellForS3(request.path);
      const { method, path, headers, body } = request;
      if (body && !body.bytes) headers[BODY_HASH] ??= (await body.sha256()) ?? unsignedPayload(service);
      const signed = signAwsV4({ method, path, headers, body: body?.bytes }, { credentials, service, region });
      Object.assign(headers, Object.fromEntries(signed.headers));
    },
    expiresAt: () => keys.expiresAt,
  };
}

function resolveScope(request: AuthRequest, scope: Scope, ofHost: AwsScope, env: Context["env"]): Required<AwsScope> {
  const { hostname } = request.url;
  const unknown = (name: string): never => {
    const message = `The host ${hostname} does not tell its AWS ${name}. Give '${name}' in the credentials or the request.`;
    throw new OAuthError("SigningFailedException", message);
  };
  const service = request.service ?? scope.service ?? ofHost.service ?? unknown("service");
  const stated = request.region ?? scope.region ?? ofHost.region ?? scope.defaultRegion;
  const region =
    stated || env.AWS_REGION || env.AWS_DEFAULT_REGION || (isS3(service) ? "us-east-1" : unknown("region"));
  return { service, region };
}

function unsignedPayload(service: string): string {
  if (isS3(service) || service === "aoss") return "UNSIGNED-PAYLOAD";
  const message = `A stream cannot be signed for ${service}. Send bytes or a file, or give its hash as ${BODY_HASH}.`;
  throw new OAuthError("SigningFailedException", message);
}
