import { signingName } from "./signing-names.js";

export interface AwsScope {
  service?: string;
  region?: string;
}

const SUFFIX = /\.(amazonaws\.com(\.cn)?|api\.aws|on\.aws|api\.amazonwebservices\.com\.cn)\.?$/;
const REGION = /^[a-z]{2,4}(-[a-z]+)+-\d+$/;

/** These have hosts with no region in them. */
const GLOBAL_SERVICES = new Set([
  "s3",
  "iam",
  "sts",
  "route53",
  "cloudfront",
  "budgets",
  "health",
  "savingsplans",
  "sdb",
  "sqs",
  "waf",
]);
const REGION_FIRST_SERVICES = new Set(["es", "aoss", "neptune", "queue"]);
/** The end of the part before the region, in the names of customers' own machines and of services with other sign-ins. */
const CUSTOMER_HOST =
  /(^|\.)(elb|compute|compute-1|s3-website|vpce-svc-\w+|dkr\.ecr|dkr-ecr|oidc\.eks)$|\.(mq|kafka|transfer)$/;
/** Everything else under on.aws is a customer's own. */
const SIGNED_ON_AWS = new Set(["lambda", "es", "aoss", "neptune-graph"]);

export function isAwsHost(hostname: string): boolean {
  return SUFFIX.test(hostname);
}

/** These refuse a request that does not state its body's hash in a header. */
export function wantsBodyHash(service: string): boolean {
  return isS3(service) || service === "aoss" || service === "glacier";
}

export function isS3(service: string): boolean {
  return service === "s3" || service === "s3-object-lambda" || service === "s3-outposts" || service === "s3express";
}

/** What an AWS host name says of its service and region. Labels are read from the right: bucket names hold dots. */
export function scopeOfHost(hostname: string): AwsScope {
  const suffix = SUFFIX.exec(hostname)?.[1];
  if (suffix === undefined) return {};
  const labels = hostname
    .replace(SUFFIX, "")
    .split(".")
    .filter((label) => label !== "dualstack" && label !== "vpce");
  const scope = scopeOfLabels(labels, suffix.endsWith(".cn") ? "cn-northwest-1" : "us-east-1");
  // China's global services sign in Ningxia, except for IAM.
  if (scope.service === "iam" && scope.region === "cn-northwest-1") return { ...scope, region: "cn-north-1" };
  return suffix === "on.aws" && !SIGNED_ON_AWS.has(scope.service ?? "") ? {} : scope;
}

function scopeOfLabels(labels: string[], globalRegion: string): AwsScope {
  const last = labels.pop() ?? "";
  const before = labels.at(-1) ?? "";

  // These two labels stand for the region in which a partition's global services sign.
  const partition = last === "global" ? globalRegion : last === "us-gov" ? "us-gov-west-1" : undefined;
  if (partition && REGION.test(before)) return scopeOfLabels(labels, globalRegion);
  const region = REGION.test(last) ? last : partition;
  if (region)
    return before === "" || CUSTOMER_HOST.test(labels.join(".")) ? {} : { service: signingName(labels), region };
  if (REGION_FIRST_SERVICES.has(last) && REGION.test(before)) return { service: signingName([last]), region: before };
  const legacyRegion = last.replace(/^s3-(fips-)?/, "");
  if (last.startsWith("s3-") && REGION.test(legacyRegion)) return { service: "s3", region: legacyRegion };

  const service = signingName([last]);
  if (!GLOBAL_SERVICES.has(service)) return {};
  // `<bucket>.s3.amazonaws.com` serves every region.
  if (service === "s3" && labels.length > 0 && last !== "s3-external-1") return { service };
  return { service, region: globalRegion };
}
