import { messageOf } from "@kc/internal";
import { Fields } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";
import type { AwsKeys } from "../types/info.js";
import { prove } from "./ask.js";
import { containerKeys, CONTAINER_VARIABLES, environmentKeys, instanceKeys } from "./aws-metadata.js";
import { readAwsFiles, stsAddress, type Settings } from "./aws-profiles.js";
import { chainOf, loadAwsSdk, sdkKeys } from "./aws-sdk.js";
import { Absent, readPair, type Offer, type Search } from "./search.js";

const OWN_DOMAINS = ["*.amazonaws.com", "*.amazonaws.com.cn", "*.api.aws", "*.on.aws"];
/** The settings of the identities that AWS's own library resolves. */
const SDK_SETTINGS =
  "role_arn credential_process sso_session sso_start_url sso_account_id sso_role_name login_session".split(" ");
const ROLE_SOURCES = ["source_profile", "credential_source", "web_identity_token_file"];

const needsSdk = (profile: Settings) => SDK_SETTINGS.some((name) => profile[name]);
/** Whether a profile says who to be, and not only such things as a region. */
const hasIdentity = (profile: Settings) =>
  ["aws_access_key_id", "aws_secret_access_key", ...SDK_SETTINGS, ...ROLE_SOURCES].some((name) => profile[name]);

/** The SDK would pass over a role whose source is in doubt, and sign with the profile's own keys. */
function hasClearSource(profile: Settings): boolean {
  if (!profile.role_arn) return true;
  const isKeyed = profile.web_identity_token_file && profile.aws_access_key_id;
  return !isKeyed && ROLE_SOURCES.filter((source) => profile[source]).length === 1;
}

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
    const [settings, region] = [files.profiles.get(name)!, regionOf(name)];
    const fields = new Fields(settings, "InvalidConfigFileException", `the AWS profile ${name}`);
    if (!chainOf(name, files).every(hasClearSource)) {
      throw fields.invalid("role_arn", `or in its sources must go with just one of ${ROLE_SOURCES.join(", ")}`);
    }
    if (needsSdk(settings)) {
      const supply = async () => ({ ...(await sdkKeys(name, files, machine, region)), default_region: region });
      return offer("aws_cred", { domains, tenant }, supply);
    }
    const AccessKeyId = fields.requiredToken("aws_access_key_id");
    const SecretAccessKey = fields.requiredToken("aws_secret_access_key");
    const keys = { AccessKeyId, SecretAccessKey, Token: fields.token("aws_session_token") };
    offer("aws_cred", { domains, tenant }, { ...keys, default_region: region });
  }

  async function offerFetched(offer: Offer, fetch: () => Promise<AwsKeys>): Promise<void> {
    offer("aws_cred", { domains }, await prove(async () => ({ ...(await fetch()), default_region })));
  }

  await search.firstOf({
    environment(offer) {
      // A profile that gives only settings, such as a region, leaves the keys in force, as in the AWS command line.
      const id = machine.variable("AWS_ACCESS_KEY_ID");
      if (chosen && id && (files.fault || hasIdentity(profile))) {
        const isSame = needsSdk(profile)
          ? chainOf(main, files).at(-1)?.credential_source === "Environment"
          : profile.aws_access_key_id === id;
        if (isSame) throw new Absent("AWS_PROFILE is set, and has the same keys.");
        throw new Error(
          "AWS_PROFILE and AWS_ACCESS_KEY_ID are both set, and AWS's tools differ on which wins. Unset one.",
        );
      }
      offer("aws_cred", { domains }, { ...environmentKeys(machine), default_region });
    },
    async credentials_file(offer) {
      if (files.fault) throw files.fault;
      if (needsSdk(profile)) await loadAwsSdk(main);
      if (hasIdentity(profile)) return offerProfile(offer, main, "");
      if (main !== "default") throw new Error(`AWS_PROFILE is ${main}, which has no keys or role in AWS's files.`);
      throw new Absent(files.profiles.size > 0 ? "The profile default has no keys." : "There is no AWS profile.");
    },
    web_identity(offer) {
      const token_uri = stsAddress(machine, files, profile);
      const [role_arn, path] = readPair(machine, "AWS_ROLE_ARN", "AWS_WEB_IDENTITY_TOKEN_FILE");
      readTextFile(path, "InvalidConfigFileException", `the web identity token file ${path}`);
      const role = { role_arn, role_session_name: machine.variable("AWS_ROLE_SESSION_NAME") };
      offer("aws_sts", { domains }, { ...role, web_identity_token_file: path, token_uri, default_region });
    },
    async container(offer) {
      // The variable says that the service is there, so its silence is a fault.
      await offerFetched(offer, containerKeys(machine)).catch((error: unknown) => {
        throw error instanceof Absent ? new Error(error.message) : error;
      });
    },
    instance_metadata(offer) {
      const inContainer = CONTAINER_VARIABLES.find((name) => machine.variable(name));
      if (inContainer) throw new Absent(`${inContainer} is set, so the role of the host is not used.`);
      return offerFetched(offer, instanceKeys(machine));
    },
  });

  if (files.fault) return search.skip("credentials_file", messageOf(files.fault));
  for (const [name, settings] of files.profiles) {
    // `default` is the empty tenant, and gets a name only when AWS_PROFILE has given that place to another.
    if (name === "" || (name === "default" && main === name)) continue;
    await search.attempt("credentials_file", (offer) => {
      if (!hasIdentity(settings)) throw new Absent(`The profile ${name} has no keys.`);
      try {
        offerProfile(offer, name, name);
      } catch (error) {
        // No one has asked for this profile yet. A request that names it as its tenant is refused.
        throw new Absent(messageOf(error));
      }
    });
  }
}
