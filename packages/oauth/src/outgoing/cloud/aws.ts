import { codeOf, messageOf } from "@kc/internal";
import type { AwsKeys } from "../types/info.js";
import { prove } from "./ask.js";
import { environmentKeys, hasIdentity, identityOf, stsAddress, webIdentity } from "./aws-identity.js";
import { containerKeys, CONTAINER_VARIABLES, instanceKeys } from "./aws-metadata.js";
import { readAwsFiles } from "./aws-profiles.js";
import { Absent, readPair, type Offer, type Search } from "./search.js";

const OWN_DOMAINS = ["*.amazonaws.com", "*.amazonaws.com.cn", "*.api.aws", "*.on.aws"];

/** The sources are in the order of the AWS SDK for JavaScript. */
export async function searchAws(search: Search): Promise<void> {
  const { machine } = search;
  const domains = machine.domains.aws ?? OWN_DOMAINS;
  const files = readAwsFiles(machine);
  const chosen = machine.variable("AWS_PROFILE");
  const main = chosen ?? "default";
  const profile = files.profiles.get(main) ?? {};
  const regionOf = (name: string) =>
    machine.variable("AWS_REGION") ?? machine.variable("AWS_DEFAULT_REGION") ?? files.profiles.get(name)?.region;
  const default_region = regionOf(main);

  function offerProfile(offer: Offer, name: string, tenant: string): void {
    const identity = { ...identityOf(name, files, machine, regionOf(name)), default_region: regionOf(name) };
    offer(identity.role_arn ? "aws_sts" : "aws_cred", { domains, tenant }, identity);
  }

  async function offerFetched(offer: Offer, fetch: () => Promise<AwsKeys>): Promise<void> {
    offer("aws_cred", { domains }, await prove(async () => ({ ...(await fetch()), default_region })));
  }

  await search.firstOf({
    environment(offer) {
      // A profile that gives only settings, such as a region, leaves the keys in force, as in the AWS command line.
      if (chosen && machine.variable("AWS_ACCESS_KEY_ID") && (files.fault || hasIdentity(profile))) {
        const message = "AWS_PROFILE and AWS_ACCESS_KEY_ID are both set, and the profile comes first [ Profile: {} ]";
        if (profile.credential_source !== "Environment") machine.logger.warn(message, chosen);
        throw new Absent("AWS_PROFILE is set, and comes first.");
      }
      offer("aws_cred", { domains }, { ...environmentKeys(machine), default_region });
    },
    credentials_file(offer) {
      if (files.fault) throw files.fault;
      if (hasIdentity(profile)) return offerProfile(offer, main, "");
      if (main !== "default") throw new Error(`AWS_PROFILE is ${main}, which has no keys or role in AWS's files.`);
      throw new Absent(files.profiles.size > 0 ? "The profile default has no keys." : "There is no AWS profile.");
    },
    web_identity(offer) {
      const token_uri = stsAddress(machine, files, profile);
      const [role_arn, path] = readPair(machine, "AWS_ROLE_ARN", "AWS_WEB_IDENTITY_TOKEN_FILE");
      const role = { role_arn, role_session_name: machine.variable("AWS_ROLE_SESSION_NAME") };
      offer("aws_sts", { domains }, { ...role, ...webIdentity(path), token_uri, default_region });
    },
    container: (offer) => offerFetched(offer, containerKeys(machine)),
    instance_metadata(offer) {
      const inContainer = CONTAINER_VARIABLES.find((name) => machine.variable(name));
      if (inContainer) throw new Absent(`${inContainer} is set, so the role of the host is not used.`);
      return offerFetched(offer, instanceKeys(machine));
    },
  });

  if (files.fault) {
    const reason = messageOf(files.fault);
    if (search.report.skipped.some((entry) => entry.reason === reason)) return;
    machine.logger.warn("No AWS profile is used [ Reason: {} ]", reason);
    return search.skip("credentials_file", reason);
  }
  for (const [name, settings] of files.profiles) {
    // `default` is the empty tenant, and gets a name only when AWS_PROFILE has given that place to another.
    if (name === "" || (name === "default" && main === name)) continue;
    await search.attempt("credentials_file", (offer) => {
      if (!hasIdentity(settings)) throw new Absent(`The profile ${name} has no keys.`);
      try {
        offerProfile(offer, name, name);
      } catch (error) {
        // No one has asked for this profile, and many machines have some that only AWS's own tools can use.
        throw codeOf(error) === undefined ? new Absent(messageOf(error)) : error;
      }
    });
  }
}
