import type { AuthRequest } from "@kc/http-client";
import type { Context } from "../credentials/context.js";
import type { Provider } from "../credentials/provider.js";
import { OAuthError } from "../errors.js";
import { Fields } from "../input/fields.js";
import { callEndpoint, readEndpoint, replyOf } from "../tokens/endpoint.js";
import { Renewing, type Lease, type Source } from "../tokens/renewing.js";
import { BRIEFLY, callSupplier } from "../tokens/supplied.js";
import type { AwsKeysFunction } from "../types/info.js";
import { respellForS3 } from "./canonical.js";
import { isS3, scopeOfHost, type AwsScope } from "./host.js";
import { readKeys, type AwsKeys } from "./keys.js";
import { BODY_HASH, signAwsV4 } from "./sigv4.js";
import { readStsReply, webIdentityRenewal } from "./sts.js";

interface Scope extends AwsScope {
  defaultRegion?: string;
}

function readScope(info: Fields): Scope {
  return { service: info.token("service"), region: info.token("region"), defaultRegion: info.token("default_region") };
}

function givenKeys(info: Fields): Lease<AwsKeys> | undefined {
  const names = ["AccessKeyId", "accessKeyId", "SecretAccessKey", "secretAccessKey"];
  return names.some((name) => info.has(name)) ? readKeys(info) : undefined;
}

export function awsCredProvider(info: Fields, context: Context, domain: string): Provider {
  const endpoint = info.has("token_uri") ? readEndpoint(info) : undefined;
  const initial = endpoint ? givenKeys(info) : readKeys(info);
  if (!endpoint && initial?.expiresAt !== undefined) {
    info.missing("token_uri", "Keys with an 'Expiration' need it, to be renewed from.");
  }
  const renew = endpoint && (async () => readKeys(replyOf(await callEndpoint(endpoint, {}, context))));
  return signingProvider({ name: `the AWS keys for ${domain}`, initial, renew }, readScope(info), context);
}

export function awsStsProvider(info: Fields, context: Context, domain: string): Provider {
  const xml = info.text("initial_sts_response");
  const where = `'initial_sts_response' of the aws_sts credentials for ${domain}`;
  const initial = xml === undefined ? givenKeys(info) : readStsReply(xml, "InvalidCredentialsException", where);
  const renew = !initial || info.has("web_identity_token_file") ? webIdentityRenewal(info, context) : undefined;
  return signingProvider({ name: `the AWS keys for ${domain}`, initial, renew }, readScope(info), context);
}

export function awsFunctionProvider(supply: AwsKeysFunction, context: Context, domain: string): Provider {
  const name = `the AWS keys for ${domain}`;
  const scope: Scope = {};
  async function renew() {
    const result = await callSupplier(name, () => supply(), context);
    const fields = new Fields(result, "InvalidTokenResponseException", `what the function for ${domain} returned`);
    Object.assign(scope, readScope(fields));
    return readKeys(fields);
  }
  return signingProvider({ name, renew, reuseFor: BRIEFLY }, scope, context);
}

function signingProvider(source: Source<AwsKeys>, scope: Scope, context: Context): Provider {
  const keys = new Renewing(source, context);
  return {
    async authorize(request) {
      // AWS refuses a request that is signed twice, as one to a presigned URL would be.
      if (request.url.searchParams.has("X-Amz-Signature")) return;
      const credentials = await keys.get();
      const { service, region } = resolveScope(request, scope, context.env);
      if (isS3(service)) request.path = respellForS3(request.path);
      const { method, path, headers, body } = request;
      if (body && !body.bytes) headers[BODY_HASH] ??= (await body.sha256()) ?? unsignedPayload(service);
      const signed = signAwsV4({ method, path, headers, body: body?.bytes }, { credentials, service, region });
      Object.assign(headers, Object.fromEntries(signed.headers));
    },
    expiresAt: () => keys.expiresAt,
  };
}

function resolveScope(request: AuthRequest, scope: Scope, env: Context["env"]): Required<AwsScope> {
  const { hostname } = request.url;
  const ofHost = scopeOfHost(hostname);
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
  if (isS3(service)) return "UNSIGNED-PAYLOAD";
  const message = `A stream cannot be signed for ${service}. Send bytes or a file, or give its hash as ${BODY_HASH}.`;
  throw new OAuthError("SigningFailedException", message);
}
