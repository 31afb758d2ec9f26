import { types } from "node:util";
import { nodeCrypto, rule, type Rules } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import { checkOptions } from "../../shared/options.js";
import { Fields } from "../input/fields.js";
import type { AwsKeys, AwsSdkKeys } from "../types/info.js";
import { canonicalHeaders, canonicalQuery, literalPath, normalizedPath } from "./canonical.js";
import { isS3, wantsBodyHash } from "./host.js";
import { readKeys } from "./keys.js";

export interface AwsRequest {
  method: string;
  /** As it is sent, query included. */
  path: string;
  /** Must include `host`. A given `x-amz-content-sha256`, such as `UNSIGNED-PAYLOAD`, stands for the body. */
  headers: readonly (readonly [name: string, value: string])[] | Readonly<Record<string, string>>;
  body?: string | Uint8Array | null;
}

export interface AwsSigningOptions {
  credentials: AwsKeys | AwsSdkKeys;
  region: string;
  service: string;
  /** @default now */
  date?: Date;
  /** Drops dot and empty segments and escapes the path a second time. @default true, but false for S3 */
  normalize?: boolean;
  /** Sends the body's hash as `x-amz-content-sha256`. @default false, but true for S3, OpenSearch Serverless and Glacier */
  signBody?: boolean;
}

export interface AwsSignature {
  /** In hexadecimal. */
  signature: string;
  /** Everything to send: the given headers, the `x-amz-` ones that signing adds, and `authorization`. */
  headers: [name: string, value: string][];
}

const ALGORITHM = "AWS4-HMAC-SHA256";
export const BODY_HASH = "x-amz-content-sha256";

const RULES: Rules<AwsSigningOptions> = {
  // A bad value of one of these three has an error code of its own.
  credentials: rule.anything,
  region: rule.anything,
  service: rule.anything,
  date: rule.matching((date) => types.isDate(date) || typeof date === "string" || typeof date === "number", "a Date"),
  normalize: rule.boolean,
  signBody: rule.boolean,
};

/**
 * Signs a request with AWS Signature Version 4, for a program that sends it with a client of its own.
 *
 * @example
 * const request = { method: "GET", path: "/trade.csv", headers: { host: "ticks.s3.eu-west-2.amazonaws.com" } };
 * const { headers } = signAwsV4(request, { credentials, region: "eu-west-2", service: "s3" });
 */
export function signAwsV4(request: AwsRequest, options: AwsSigningOptions): AwsSignature {
  const checked = checkOptions("signAwsV4", options, RULES);
  const { region, service, date = new Date(), normalize = !isS3(service), signBody = wantsBodyHash(service) } = checked;
  checkScope(region, service, date);
  const keys = readKeys(new Fields(options.credentials, "InvalidCredentialsException", "the AWS credentials")).value;
  const timestamp = new Date(date).toISOString().replace(/[-:]|\.\d+/g, "");

  const added: [string, string][] = [["x-amz-date", timestamp]];
  if (keys.Token) added.push(["x-amz-security-token", keys.Token]);
  const replaced = ["authorization", ...added.map(([name]) => name)];
  const headers = [...pairsOf(request.headers).filter(([name]) => !replaced.includes(name.toLowerCase())), ...added];
  const givenHash = headers.find(([name]) => name.toLowerCase() === BODY_HASH)?.[1];
  const bodyHash = givenHash ?? sha256(request.body ?? "");
  if (signBody && givenHash === undefined) headers.push([BODY_HASH, bodyHash]);

  const signed = canonicalHeaders(headers);
  if (!signed.has("host")) throw new OAuthError("SigningFailedException", "An AWS request needs a 'host' header.");
  const signedNames = [...signed.keys()].join(";");
  const [path = "", ...query] = request.path.split("?");
  const canonicalRequest = [
    request.method.toUpperCase(),
    normalize ? normalizedPath(path) : literalPath(path),
    canonicalQuery(query.join("?")),
    ...[...signed].map((pair) => pair.join(":")),
    "",
    signedNames,
    bodyHash,
  ].join("\n");

  const scope = [timestamp.slice(0, 8), region, service, "aws4_request"];
  const key = scope.reduce(hmac, Buffer.from(`AWS4${keys.SecretAccessKey}`));
  const signature = hmac(key, [ALGORITHM, timestamp, scope.join("/"), sha256(canonicalRequest)].join("\n")).toString(
    "hex",
  );
  const credential = [keys.AccessKeyId, ...scope].join("/");
  headers.push([
    "authorization",
    `${ALGORITHM} Credential=${credential}, SignedHeaders=${signedNames}, Signature=${signature}`,
  ]);
  return { signature, headers };
}

function checkScope(region: string, service: string, date: Date): void {
  for (const [name, value] of Object.entries({ region, service })) {
    if (typeof value === "string" && /^[\w.-]+$/.test(value)) continue;
    const message = `The AWS ${name} is '${String(value)}'. Give a name made of letters, digits and hyphens.`;
    throw new OAuthError("SigningFailedException", message);
  }
  if (Number.isNaN(new Date(date).getTime())) throw new OAuthError("SigningFailedException", "'date' is not a date.");
}

function pairsOf(headers: AwsRequest["headers"]): [string, string][] {
  const pairs = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
  return pairs.map(([name, value]) => [name, String(value)]);
}

function sha256(data: string | Uint8Array): string {
  return nodeCrypto().createHash("sha256").update(data).digest("hex");
}

function hmac(key: Buffer, text: string): Buffer {
  return nodeCrypto().createHmac("sha256", key).update(text).digest();
}
