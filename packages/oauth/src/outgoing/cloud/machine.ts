import { homedir } from "node:os";
import { adaptLogger, isRecord, rule, type Rules } from "@kc/internal";
import { log, type Logger } from "@kc/log";
import { checkOptions } from "../../shared/options.js";
import type { Context } from "../core/context.js";
import { parseDomain } from "../input/domain.js";
import { Fields } from "../input/fields.js";
import type { Command } from "../tokens/command.js";
import type { Cloud, DiscoverOptions } from "./types.js";

const CLOUDS: readonly Cloud[] = ["aws", "google", "azure"];

type Inner<Option extends keyof DiscoverOptions> = NonNullable<DiscoverOptions[Option]>;
type Named<Option extends keyof DiscoverOptions, Value> = Partial<Record<keyof Inner<Option>, Value>>;

const OFF = rule.oneOf(false);
const WORDS = rule.matching((value) => {
  const words: unknown[] = [value].flat();
  return rule.text.test(words[0]) && words.every(rule.string.test);
}, "a string or a list of strings, and not empty");
const ADDRESS = rule.either(
  rule.matching(
    (url) =>
      (typeof url === "string" || url instanceof URL) && /^https?:$/.test(URL.parse(String(url))?.protocol ?? ""),
    "a URL that starts with https:// or http://",
  ),
  OFF,
);

const RULES: Rules<DiscoverOptions> = {
  clouds: rule.matching((value) => [value].flat().every(rule.oneOf(...CLOUDS).test), `among ${CLOUDS.join(", ")}`),
  env: rule.object,
  timeout: rule.duration(1),
  addresses: rule.options<Inner<"addresses">>({
    awsInstance: ADDRESS,
    awsContainer: ADDRESS,
    awsSts: ADDRESS,
    google: ADDRESS,
    azure: ADDRESS,
  }),
  commands: rule.options<Inner<"commands">>({ gcloud: rule.either(WORDS, OFF), az: rule.either(WORDS, OFF) }),
  domains: rule.options<Inner<"domains">>({ aws: WORDS, google: WORDS, azureStorage: WORDS }),
  azureResources: rule.matching(
    (value) => isRecord(value) && Object.values(value).every((domains) => domains === undefined || WORDS.test(domains)),
    "an object with the domains of each resource",
  ),
  logger: rule.logger,
};

/** The checked options of one `discover`, and the variables of the machine. */
export class Machine {
  /** That of the credentials, whose `tls` and `proxy` reach token endpoints. */
  readonly context: Context;
  readonly clouds: readonly Cloud[];
  readonly env: Record<string, string | undefined>;
  readonly variables: Fields;
  readonly home: string | undefined;
  readonly timeout: number;
  readonly logger: Logger;
  readonly addresses: Named<"addresses", string | false>;
  readonly commands: Named<"commands", Command | false>;
  readonly domains: Named<"domains", string[]>;
  readonly azureResources: Record<string, string[]> | undefined;

  constructor(given: DiscoverOptions, context: Context) {
    this.context = context;
    const options = checkOptions("discover", given, RULES);
    const chosen = [options.clouds ?? CLOUDS].flat();
    this.clouds = CLOUDS.filter((cloud) => chosen.includes(cloud));
    this.env = options.env ?? process.env;
    this.variables = new Fields(this.env, "InvalidCredentialsException", "the environment");
    this.home = this.variable("HOME") ?? this.variable("USERPROFILE") ?? (options.env ? undefined : systemHome());
    this.timeout = options.timeout ?? 2000;
    this.logger = adaptLogger(options.logger ?? log);
    this.addresses = mapValues(options.addresses, (address) => address && String(address).trim());
    this.commands = mapValues(options.commands, (command) => command && ([command].flat() as [string, ...string[]]));
    this.domains = mapValues(options.domains, readDomains);
    this.azureResources = options.azureResources && mapValues(options.azureResources, readDomains);
  }

  /** Undefined when it is unset or blank. */
  variable(name: string): string | undefined {
    return this.env[name]?.trim() || undefined;
  }
}

/** A container may run as a user who has no home. */
function systemHome(): string | undefined {
  try {
    return homedir();
  } catch {
    return undefined;
  }
}

function mapValues<Given, Value>(
  record: Readonly<Record<string, Given | undefined>> = {},
  read: (given: Given) => Value,
): Record<string, Value> {
  return Object.fromEntries(
    Object.entries(record).flatMap(([name, given]) => (given === undefined ? [] : [[name, read(given)]])),
  );
}

function readDomains(given: string | readonly string[]): string[] {
  const domains = [given].flat();
  domains.forEach((domain) => parseDomain(domain));
  return domains;
}
