export interface AwsScope {
  service?: string;
  region?: string;
}

const SUFFIX = /\.(amazonaws\.com(\.cn)?|api\.aws|on\.aws)\.?$/;
const REGION = /^[a-z]{2,4}(-[a-z]+)+-\d+$/;

/** Host prefixes that sign under another name. */
const SIGNING_NAMES = new Map([
  ["email", "ses"],
  ["bedrock-runtime", "bedrock"],
  ["bedrock-agent", "bedrock"],
  ["bedrock-agent-runtime", "bedrock"],
  ["data-ats.iot", "iotdata"],
  ["data.iot", "iotdata"],
  ["lambda-url", "lambda"],
  ["appsync-api", "appsync"],
  ["aps-workspaces", "aps"],
  ["s3-control", "s3"],
  ["s3-accesspoint", "s3"],
  ["s3-accelerate", "s3"],
  ["s3-external-1", "s3"],
]);

const GLOBAL_SERVICES = new Set(["s3", "iam", "sts", "route53", "cloudfront"]);
const REGION_FIRST_SERVICES = new Set(["es", "aoss"]);
/** Customers' own machines have names under these, and no AWS API does. */
const CUSTOMER_HOSTS = new Set(["elb", "compute", "compute-1", "s3-website"]);

export function isS3(service: string): boolean {
  return service === "s3" || service === "s3-object-lambda" || service === "s3-outposts";
}

/** What an AWS host name says of its service and region. Labels are read from the right: bucket names hold dots. */
export function scopeOfHost(hostname: string): AwsScope {
  if (!SUFFIX.test(hostname)) return {};
  const labels = hostname
    .replace(SUFFIX, "")
    .split(".")
    .filter((label) => label !== "dualstack" && label !== "vpce");
  const last = labels.pop() ?? "";
  const before = labels.at(-1) ?? "";

  if (REGION.test(last))
    return CUSTOMER_HOSTS.has(before) || before === "" ? {} : { service: signingName(labels), region: last };
  if (REGION_FIRST_SERVICES.has(last) && REGION.test(before)) return { service: last, region: before };
  const legacyRegion = last.replace(/^s3-(fips-)?/, "");
  if (last.startsWith("s3-") && REGION.test(legacyRegion)) return { service: "s3", region: legacyRegion };

  const service = signingName([last]);
  if (!GLOBAL_SERVICES.has(service)) return {};
  // `<bucket>.s3.amazonaws.com` serves every region.
  if (service === "s3" && labels.length > 0 && last !== "s3-external-1") return { service };
  return { service, region: "us-east-1" };
}

function signingName(labels: string[]): string {
  const name = labels.at(-1)!.replace(/-fips$/, "");
  return SIGNING_NAMES.get(`${labels.at(-2)}.${name}`) ?? SIGNING_NAMES.get(name) ?? name;
}
