import { readKeys } from "../aws/keys.js";
import { isLoopback } from "../../shared/connection.js";
import { OAuthError } from "../../shared/errors.js";
import { readTextFile } from "../input/text-file.js";
import { refusalOf, replyOf, type Answer } from "../core/endpoint.js";
import type { AwsKeys } from "../types/info.js";
import { askMetadata, orAbsent, under } from "./ask.js";
import type { Machine } from "./machine.js";
import { Absent, readPair } from "./search.js";

const CONTAINER_HOSTS = ["169.254.170.2", "169.254.170.23", "[fd00:ec2::23]"];
const ROLES = "/latest/meta-data/iam/security-credentials/";

const unavailable = (problem: string) => new OAuthError("TokenUnavailableException", `Cannot get a token: ${problem}`);

function isSwitchedOn(machine: Machine, name: string): boolean {
  return (machine.variable(name) ?? "false").toLowerCase() !== "false";
}

function keysOf(answer: Answer): AwsKeys {
  const reply = replyOf(answer);
  // The instance service reports a role that it cannot assume with a 200.
  if ((reply.text("Code") ?? "Success") !== "Success") {
    throw unavailable(`${answer.url} answered ${answer.hide(`${reply.text("Code")}: ${reply.text("Message") ?? ""}`)}`);
  }
  const { value, expiresAt } = readKeys(reply);
  return { ...value, Expiration: expiresAt === undefined ? undefined : new Date(expiresAt) };
}

export function environmentKeys(machine: Machine): AwsKeys {
  const [AccessKeyId, SecretAccessKey] = readPair(machine, "AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY");
  return { AccessKeyId, SecretAccessKey, Token: machine.variable("AWS_SESSION_TOKEN") };
}

export function containerKeys(machine: Machine): () => Promise<AwsKeys> {
  const url = containerUrl(machine);
  return async () => {
    const file = machine.variable("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE");
    const authorization = file
      ? readTextFile(file, "TokenUnavailableException", `the container's token file ${file}`).trim()
      : machine.variable("AWS_CONTAINER_AUTHORIZATION_TOKEN");
    return keysOf(await askMetadata(machine, url, { headers: authorization ? { authorization } : {} }));
  };
}

export const CONTAINER_VARIABLES = [
  "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI",
  "AWS_CONTAINER_CREDENTIALS_FULL_URI",
] as const;

function containerUrl(machine: Machine): string {
  const [relativeName, fullName] = CONTAINER_VARIABLES;
  const base = orAbsent(machine.addresses.awsContainer, "addresses.awsContainer") ?? "http://169.254.170.2";
  const relative = machine.variable(relativeName);
  // Without the slash, the text could go on to name another host.
  if (relative?.startsWith("/") === false) throw machine.variables.invalid(relativeName, "must start with /");
  if (relative) return under(base, relative);

  if (!machine.variable(fullName)) throw new Absent(`${relativeName} and ${fullName} are not set.`);
  const { href, protocol, hostname } = new URL(machine.variables.requiredUrl(fullName));
  if (protocol === "https:" || isLoopback(hostname) || CONTAINER_HOSTS.includes(hostname)) return href;
  throw machine.variables.invalid(fullName, `must be HTTPS, or name loopback or one of ${CONTAINER_HOSTS.join(", ")}`);
}

export function instanceKeys(machine: Machine): () => Promise<AwsKeys> {
  if (isSwitchedOn(machine, "AWS_EC2_METADATA_DISABLED")) throw new Absent("AWS_EC2_METADATA_DISABLED is set.");
  const isIpv6 = machine.variable("AWS_EC2_METADATA_SERVICE_ENDPOINT_MODE")?.toLowerCase() === "ipv6";
  const base =
    orAbsent(machine.addresses.awsInstance, "addresses.awsInstance") ??
    machine.variables.url("AWS_EC2_METADATA_SERVICE_ENDPOINT") ??
    (isIpv6 ? "http://[fd00:ec2::254]" : "http://169.254.169.254");

  return async () => {
    const headers = await openSession(machine, base);
    const listing = await askMetadata(machine, under(base, ROLES), { headers });
    const refusal = refusalOf(listing);
    if (refusal)
      throw unavailable(refusal.message + (listing.statusCode === 404 ? " Attach a role to the instance." : ""));
    const role = listing.text.trim();
    if (!/^[\w+=,.@-]{1,128}$/.test(role)) throw unavailable(`${listing.url} did not answer with a role's name.`);
    return keysOf(await askMetadata(machine, under(base, ROLES + role), { headers }));
  };
}

/** The headers of an IMDSv2 session, or none where only IMDSv1 answers, as from a container one hop too far. */
async function openSession(machine: Machine, base: string): Promise<Record<string, string>> {
  const mayFallBack = !isSwitchedOn(machine, "AWS_EC2_METADATA_V1_DISABLED");
  const headers = { "x-aws-ec2-metadata-token-ttl-seconds": "21600" };
  const answer = await askMetadata(machine, under(base, "/latest/api/token"), { method: "PUT", headers }).catch(
    (error: unknown) => {
      if (!mayFallBack) throw error;
    },
  );
  if (!answer) return {};
  const refusal = refusalOf(answer);
  if (!refusal) return { "x-aws-ec2-metadata-token": answer.text.trim() };
  if (answer.statusCode === 400) throw unavailable(refusal.message);
  if (!mayFallBack)
    throw unavailable(`${refusal.message} AWS_EC2_METADATA_V1_DISABLED forbids asking without a session.`);
  return {};
}
